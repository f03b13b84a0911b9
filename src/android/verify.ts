import { hasCode } from '../common/errors.js';
import { type NotYet, settle, type Settling } from './read/settle.js';
import type { Snapshot } from './read/snapshot.js';
import type { AndroidTablet } from './tablet.js';

/** Says what is wrong with a tablet after a write, if anything is. */
export type Check = (snapshot: Snapshot) => Promise<string | undefined>;

export interface Verification {
  snapshot: Snapshot;
  problem?: string;
}

export interface Verifying extends Pick<Settling, 'first' | 'wait' | 'extras'> {
  check: Check;
  /** The tablet before the write. Up to Android 7.1 its list stays until the new one is loaded. */
  before: Snapshot;
  /** How long Android may still take to answer at all. */
  startMs: number;
  /** How long a list must stay the same to be Android's last word, where that is not the usual time. */
  settleMs?: number;
}

/** Looks until the check passes, or until Android has said its last word. */
export async function verify(tablet: AndroidTablet, verifying: Verifying): Promise<Verification> {
  let problem: string | undefined;
  const snapshot = await settle(tablet, {
    ...verifying,
    notYet: async (latest) => {
      // In recovery only the file can be checked, and it will not change.
      const isFinal = latest.list === 'not-running';
      const canBeChecked = latest.loaded !== null || isFinal;
      problem = canBeChecked
        ? await checkSafely(verifying.check, latest)
        : whyNoList(tablet, latest);
      return problem === undefined || isFinal ? undefined : patienceWith(tablet, latest, verifying);
    },
  });
  return { snapshot, problem };
}

function whyNoList({ store }: AndroidTablet, { list }: Snapshot): string {
  if (list === 'cut-off') return "Android's list of networks was cut off each time";
  if (list === 'masked') return 'Android hides the names in its list of networks';
  return `${store.owner.name} did not ${list === 'loading' ? 'finish loading' : 'start again'}`;
}

/** Tells "not yet" from "no". */
function patienceWith(
  { deadlines, store }: AndroidTablet,
  { list, dump, loaded }: Snapshot,
  { before, startMs, settleMs = deadlines.settledList }: Verifying,
): NotYet {
  if (list === 'loading') return { why: list, patienceMs: deadlines.loading };
  if (list === 'cut-off') return { why: list, patienceMs: deadlines.pendingList };
  if (list === 'masked') return { why: list, patienceMs: 0 };
  if (!loaded || !dump) return { why: 'no list', patienceMs: startMs };
  const mayBeOld =
    store.owner.needsRadio &&
    dump.isLoading === undefined &&
    namesIn(dump) === namesIn(before.dump);
  const isPending =
    mayBeOld || (loaded.count === 0 && !(store.owner.needsRadio && dump.isLoading === false));
  return {
    why: `${loaded.count} listed`,
    patienceMs: isPending ? deadlines.pendingList : settleMs,
  };
}

function namesIn(dump: Snapshot['dump']): string {
  return (dump?.networks ?? [])
    .map(({ ssid }) => ssid)
    .sort()
    .join();
}

async function checkSafely(check: Check, snapshot: Snapshot): Promise<string | undefined> {
  try {
    return await check(snapshot);
  } catch (error) {
    if (!hasCode(error, 'STORE_UNPARSEABLE', 'STORE_BINARY', 'STORE_VERSION')) throw error;
    return 'the store can no longer be read';
  }
}
