import type { AdbLink } from '../../adb/link.js';
import { asRoot, type RootWay } from '../../android/shell/root.js';
import { type Parts, Sections } from '../../android/shell/script.js';
import type { Deadlines } from '../../common/deadlines.js';

/**
 * Gives the commands that ran to their end, even where the request did not. How it ended is in
 * the link's log.
 */
export async function ask<Name extends string>(
  link: AdbLink,
  deadlines: Deadlines,
  commands: Record<Name, string>,
  root?: RootWay,
): Promise<Parts<Name>> {
  const sections = new Sections<Name>();
  const chunks: Buffer[] = [];
  await link
    .shell(asRoot(root ?? 'adbd', sections.script(commands)), {
      kind: root ? 'root' : 'shell',
      timeoutMs: deadlines.command + deadlines.dump,
      onOutput: (chunk) => chunks.push(chunk),
    })
    .catch(() => undefined);
  const parts = sections.parse(Buffer.concat(chunks));
  link.log?.noteExitCodes(parts);
  return parts;
}
