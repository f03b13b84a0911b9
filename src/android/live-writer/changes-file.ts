// The file of changes that is pushed to a tablet and run there, so that no adb request holds a secret.
import { randomBytes } from 'node:crypto';
import { quote, sequence, startSection } from '../shell/script.js';

/** One network's change. It is made whole or not at all, unless the tablet itself dies. */
export interface LiveChange {
  /** Ids to forget before anything is added. */
  forgetFirst?: number[];
  /** The arguments of `add-network`. */
  add?: string[];
  /** Ids to forget once Android has taken the new entry. */
  forgetAfter?: number[];
  /** Android merges the new entry into one of those, so it is added again afterwards. */
  merges?: boolean;
}

export const CHANGE_PART = 'change:';

/** The lines stop having any effect when a later run removes the folder `$s`. */
export function changeLines(changes: readonly LiveChange[]): string[] {
  return changes.map(
    (change, position) =>
      `${startSection(CHANGE_PART + String(position))}; [ -d $s ] && { ${commandsOf(change)}; }`,
  );
}

export function changesFile(lines: readonly string[]): Buffer {
  // The file's hash is in a request, and must be no help in guessing a password.
  const salt = `# ${randomBytes(16).toString('hex')}`;
  // The shell has the file open by now, so the secrets leave the disk at once.
  return Buffer.from([salt, 'rm -f $c', ...lines, ''].join('\n'));
}

function commandsOf({
  forgetFirst = [],
  add,
  forgetAfter = [],
  merges = false,
}: LiveChange): string {
  const forget = (ids: number[]): string[] => ids.map((id) => `cmd wifi forget-network ${id}`);
  const adding = add !== undefined && `cmd wifi add-network ${add.map(quote).join(' ')}`;
  if (!adding || forgetAfter.length === 0) return sequence(...forget(forgetFirst), adding);
  // From Android 15 nothing is printed in time, so the list has to tell.
  const list = '"$(cmd wifi list-networks)"';
  const wasTaken = `case $(${adding} 2>&1) in *successful*) ;; *) [ ${list} != "$l" ];; esac`;
  return sequence(
    `l=${list}`,
    `${wasTaken} && { ${sequence(...forget(forgetAfter), merges && adding)}; }`,
  );
}
