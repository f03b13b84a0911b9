import { androidHas } from '../../wifi/android-versions.js';
import { sequence } from '../shell/script.js';
import type { AndroidTablet } from '../tablet.js';

/**
 * Calls back whenever the store may have changed, until the link ends.
 * The helper on the tablet is tied to our stdin, so it ends with the link even under su.
 */
export async function followStoreChanges(
  tablet: AndroidTablet,
  on: { listening: () => void; change: () => void },
): Promise<void> {
  const { folder, fileName } = tablet.store;
  const path = tablet.storePath;
  const state = `$(ls -ln ${path}; cat ${path})`;
  const polling = `a=${state}; while sleep ${androidHas(tablet.api, 'toybox') ? 0.5 : 1}; do b=${state}; [ "$a" = "$b" ] || echo ${fileName}; a=$b; done`;
  // Written, attributes, moved in or out, deleted. `echo` as the handler cannot be left buffered.
  // Older toybox skips the first letter of the mask.
  const notified = `inotifyd echo ${folder}:wweymd`;
  const hasInotifyd = 'command -v inotifyd >/dev/null';
  const script = sequence(
    `if ${hasInotifyd}; then exec ${notified}; else ${polling}; fi 2>/dev/null & p=$!`,
    'trap "kill $p; exit" HUP TERM',
    'echo listening',
    'read x',
    'kill $p',
  );
  let partialLine = '';
  await tablet.link.converse(
    tablet.access.wrap(script),
    { kind: 'follow', timeoutMs: null },
    (chunk) => {
      const lines = (partialLine + chunk.toString()).split('\n');
      partialLine = lines.pop() ?? '';
      if (lines.includes('listening')) on.listening();
      if (lines.some((line) => line.trimEnd().endsWith(fileName))) on.change();
      return undefined;
    },
  );
}
