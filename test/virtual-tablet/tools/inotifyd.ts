import fs from 'node:fs';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { quote } from '../shell/paths.js';
import { hostProgram } from '../shell/toolset.js';
import { fail, type Tool } from './tool.js';
import { reasonOf, UserFiles } from './user-files.js';

/** fs.watch merges inotify's events, so each of its own stands for a few of toybox's letters. */
function letters(event: string, exists: boolean): string[] {
  return [...(event === 'change' ? 'wce' : exists ? 'yn' : 'dmDM')];
}

export const inotifyd: Tool = ({ args: [program, ...specs], uid, signal }, device) => {
  if (!program || specs.length === 0) return fail('inotifyd: Needs 2 arguments');
  const files = new UserFiles(device, uid);
  let output: Writable | undefined;
  for (const spec of specs) {
    const [path = '', mask] = spec.split(':');
    try {
      const host = files.reach(path);
      const isFolder = files.stat(path).isDirectory();
      fs.watch(host, { signal }, (event, name) => {
        const exists = fs.existsSync(isFolder ? join(host, name ?? '') : host);
        const letter = letters(event, exists).find(
          (candidate) => !mask || mask.includes(candidate),
        );
        if (letter) output?.write(`${[letter, path, ...(isFolder ? [name] : [])].join('\t')}\n`);
      }).on('error', () => output?.end());
    } catch (error) {
      return fail(`inotifyd: ${path}: ${reasonOf(error)}`);
    }
  }
  const script =
    program === '-'
      ? `exec ${quote(hostProgram('cat'))} <&19`
      : `while IFS=$'\\t' read -r -a event <&19; do "$1" "\${event[@]}" 19<&-; done`;
  return { script, stream: (socket) => (output = socket) };
};
