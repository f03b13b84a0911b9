import { pauseFor } from '../../common/poll.js';
import { type Extras, type Snapshot, snapshotCommands, toSnapshot } from './snapshot.js';
import type { AndroidTablet } from '../tablet.js';

/** Why a snapshot is not the answer yet, and how long that may stay so before it has to be. */
export interface NotYet {
  why: string;
  patienceMs: number;
}

export interface Settling {
  /** A snapshot that is already at hand. */
  first?: Snapshot;
  extras?: Extras;
  /** A script that waits on the tablet for something cheaper to look at than a dump. */
  wait?: string | false;
  notYet(snapshot: Snapshot): Promise<NotYet | undefined>;
}

const FIRST_PAUSE_MS = 200;
// A dump captures a bug report, which slows the very loading that we wait for.
const LONGEST_PAUSE_MS = 3000;

/** Looks until a snapshot is Android's last word. It takes one request at the most. */
export async function settle(tablet: AndroidTablet, settling: Settling): Promise<Snapshot> {
  const { first, extras, wait } = settling;
  const { loading, frameworkStart } = tablet.deadlines;
  const limitMs = loading + frameworkStart;
  const start = performance.now();
  let state: { why: string; since: number } | undefined;
  let pauseMs = FIRST_PAUSE_MS;

  const decide = async (snapshot: Snapshot): Promise<Snapshot | undefined> => {
    const notYet = await settling.notYet(snapshot);
    if (!notYet) return snapshot;
    const now = performance.now();
    if (notYet.why !== state?.why) state = { why: notYet.why, since: state ? now : start };
    const leftMs = Math.min(state.since + notYet.patienceMs, start + limitMs) - now;
    if (leftMs <= 0) return snapshot;
    await pauseFor(Math.min(pauseMs, leftMs), tablet.link.signal);
    pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
    return undefined;
  };

  const commands = { wait: wait ?? false, ...snapshotCommands(tablet, extras) };
  return (
    (first && (await decide(first))) ??
    tablet.runUntil(commands, limitMs, (parts) => decide(toSnapshot(tablet, parts)))
  );
}
