import { stateProblem } from '../adb/attachment.js';
import { probeTablet } from '../android/probe.js';
import { AndroidTablet } from '../android/tablet.js';
import type { Deadlines } from '../common/deadlines.js';
import { hasCode, WifleetError } from '../common/errors.js';
import type { Target } from './targets.service.js';

/** Gets root on a tablet for one look at it, outside any run. */
export async function reach(target: Target, deadlines: Deadlines): Promise<AndroidTablet> {
  if ('failure' in target) throw new WifleetError(target.failure.code, target.failure.message);
  const { station, attachment } = target;
  const problem = stateProblem(attachment.state);
  if (problem) throw new WifleetError(problem.code, problem.message);
  const { signal } = new AbortController();
  let link = station.link(attachment, signal);
  const probe = await probeTablet(link, deadlines).catch(async (error: unknown) => {
    const back =
      hasCode(error, 'CONNECTION_LOST') &&
      (await station.waitFor(attachment, deadlines.reconnect, signal));
    if (!back) throw error;
    link = station.link(back, signal);
    return probeTablet(link, deadlines);
  });
  return new AndroidTablet(link, probe, deadlines);
}
