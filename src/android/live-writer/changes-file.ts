// The file of changes that is pushed to a tablet and run there, so that no adb request holds a secret.
import { randomBytes } from 'node:crypto';
import { type Parts, quote, sequence, startSection } from '../shell/script.js';

/** One network's change. It is made whole or not at all, unless the tablet itself dies. */
export interface LiveChange {
  /** The ids of a network that is only removed. */
  forget?: number[];
  /** The arguments of `add-network`. */
  add?: string[];
  /** The add makes a further entry, and does not update one. */
  isNewEntry?: boolean;
  /** Ids to forget once Android has taken the new entry. */
  forgetAfter?: number[];
  /** Android applies some of the add to one of those, so it is repeated once they are gone. */
  addsAgain?: boolean;
}

export const CHANGE_PART = 'change:';
/** Waits until Android has worked off its queue. */
export const AWAIT_QUEUE = 'ask_list';

const LOST_ONE = 'lost-one-at';
const MOST_SILENT_LISTS = 100;

/**
 * Sets `$l` to Android's list and `$k` to the number of networks in it. From Android 15 a list that
 * waits 4 s for the queue says "No networks", so that answer counts only after a dump has come whole.
 */
const FUNCTIONS = `
ask_list() {
  l=$(cmd wifi list-networks); n=0
  while [ "$l" = "No networks" ] && [ $((n+=1)) -le ${MOST_SILENT_LISTS} ]; do
    dumped=$(dumpsys wifi | grep -c 'Configured networks End')
    l=$(cmd wifi list-networks)
    [ "$dumped" = 0 ] || break
  done
  k=0; last=; separators=$IFS; IFS='
'
  set -f
  for row in $l; do
    id=\${row%% *}
    case $id in ''|*[!0-9]*|"$last") ;; *) k=$((k+1)); last=$id;; esac
  done
  set +f; IFS=$separators
}
stop_if_cut() {
  old=$l; least=$((k+$1)); ask_list
  [ "$l" = "$old" ] || [ $k -ge $least ] || { echo ${LOST_ONE} $k; rm -rf $s; }
}`;

/**
 * The lines stop having any effect once the folder `$s` is gone, which a later run sees to. With
 * `watchesCap`, so does the first add that costs another network.
 */
export function changeLines(changes: readonly LiveChange[], watchesCap: boolean): string[] {
  return changes.map((change, position) => {
    const isListStale = position === 0 || forgets(changes[position - 1]);
    const commands = commandsOf(change, watchesCap, isListStale);
    return `${startSection(CHANGE_PART + String(position))}; [ -d $s ] && { ${commands}; }`;
  });
}

export function changesFile(lines: readonly string[]): Buffer {
  // The file's hash is in a request, and must be no help in guessing a password.
  const salt = `# ${randomBytes(16).toString('hex')}`;
  // The shell has the file open by now, so the secrets leave the disk at once.
  return Buffer.from([salt, 'rm -f $c', FUNCTIONS, ...lines, ''].join('\n'));
}

/** What Android printed for one change. It may quote a secret. */
export function outputOf(parts: Parts<string>, position: number): string {
  return parts[CHANGE_PART + String(position)]?.text ?? '';
}

/** The number of networks that the tablet was left with, if this change made it delete one. */
export function capShownBy(output: string): number | undefined {
  const digits = new RegExp(`^${LOST_ONE} (\\d+)$`, 'm').exec(output)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function forgets({ forget = [], forgetAfter = [] }: LiveChange = {}): boolean {
  return forget.length + forgetAfter.length > 0;
}

function commandsOf(change: LiveChange, watchesCap: boolean, isListStale: boolean): string {
  const { add, isNewEntry = false, forgetAfter = [], addsAgain = false } = change;
  const forget = (ids: number[]): string[] => ids.map((id) => `cmd wifi forget-network ${id}`);
  if (!add) return sequence(...forget(change.forget ?? []));

  const adding = `cmd wifi add-network ${add.map(quote).join(' ')}`;
  const stopIfCut = watchesCap && `stop_if_cut ${Number(isNewEntry)}`;
  if (forgetAfter.length === 0)
    return sequence(watchesCap && isListStale && 'ask_list', adding, stopIfCut);

  // From Android 15 nothing is printed in time, so a changed list has to tell that the add was taken.
  const wasTaken = 'case $said in *successful*) ;; *) [ "$l" != "$was" ];; esac';
  return sequence(
    'ask_list; was=$l',
    `said=$(${adding} 2>&1)`,
    stopIfCut || 'ask_list',
    `${wasTaken} && { ${sequence(...forget(forgetAfter), addsAgain && adding)}; }`,
  );
}
