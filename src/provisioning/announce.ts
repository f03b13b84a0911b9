import { broadcast } from '../android/broadcast.js';
import { toFailure } from '../common/errors.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';

/** Tells apps on the tablet when a write starts, and how it ended. */
export async function announced(
  { tablet, run, report }: TabletRun,
  write: () => Promise<Outcome>,
): Promise<Outcome> {
  const announceEnd = ({ status, error }: Outcome): Promise<void> =>
    broadcast(tablet, 'PROVISION_FINISHED', {
      run: run.id,
      result: status,
      ...(error && { error: error.code }),
      bytes: report.result.push?.bytes ?? 0,
      bytesPerSecond: report.result.push?.bytesPerSecond ?? 0,
    });

  await broadcast(tablet, 'PROVISION_STARTED', { run: run.id });
  try {
    const outcome = await write();
    await announceEnd(outcome);
    return outcome;
  } catch (error) {
    await announceEnd({ status: 'failed', error: toFailure(error) });
    throw error;
  }
}
