import { type Attachment, stateProblem } from '../adb/attachment.js';
import type { AdbLink } from '../adb/link.js';
import type { RequestLog } from '../adb/request-log.js';
import type { Station } from '../adb/station.js';
import { type Probe, probeTablet } from '../android/probe.js';
import { recogniser } from '../android/recognise.js';
import { AndroidTablet } from '../android/tablet.js';
import type { Deadlines } from '../common/deadlines.js';
import { type ErrorCode, type Failure, hasCode, toError } from '../common/errors.js';
import type { Target } from './targets.service.js';

export interface Reaching {
  station: Station;
  attachment: Attachment;
  deadlines: Deadlines;
  signal: AbortSignal;
  log?: RequestLog;
  /** Says more than adb's state does, for a known tablet that asks for authorization again. */
  unauthorized?: Failure;
  onStep?: (step: 'probe' | 'reconnect') => void;
}

const ATTEMPTS = 3;
const BRIEF_FAULTS: ErrorCode[] = ['CONNECTION_LOST', 'ADB_UNREACHABLE', 'OFFLINE'];

/** Probes a tablet and works on it. After a brief fault it waits for the tablet, and does both again. */
export async function withProbedTablet<T>(
  { station, attachment, deadlines, signal, log, unauthorized, onStep }: Reaching,
  work: (link: AdbLink, probe: Probe) => T | Promise<T>,
): Promise<T> {
  let probe: Probe | undefined;
  for (let attempt = 1; ; attempt += 1) {
    try {
      const problem = unauthorized ?? stateProblem(attachment.state);
      if (problem) throw toError(problem);
      onStep?.('probe');
      const link = Object.assign(station.link(attachment, signal), { log });
      probe = await probeTablet(link, deadlines);
      return await work(link, probe);
    } catch (error) {
      if (attempt === ATTEMPTS || !hasCode(error, ...BRIEF_FAULTS)) throw error;
      onStep?.('reconnect');
      const recognise = probe && recogniser(probe, deadlines);
      const back = await station.waitFor(attachment, deadlines.reconnect, signal, recognise);
      if (!back) throw error;
      attachment = back;
    }
  }
}

/** For one look at a tablet, outside any run. It needs root, unless told otherwise. */
export async function reach(
  target: Target,
  deadlines: Deadlines,
  choice: { withoutRoot?: boolean } = {},
): Promise<AndroidTablet> {
  if ('failure' in target) throw toError(target.failure);
  const { signal } = new AbortController();
  return withProbedTablet(
    { ...target, deadlines, signal },
    (link, probe) => new AndroidTablet(link, probe, deadlines, choice),
  );
}
