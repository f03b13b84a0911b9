import { connectionLost } from '../../adb/adb-call.js';
import type { Station } from '../../adb/station.js';
import { hasCode, WifleetError } from '../../common/errors.js';
import { poll } from '../../common/poll.js';
import { probeTablet } from '../probe.js';
import { commandFailed } from '../root.js';
import type { AndroidTablet } from '../tablet.js';

/** Reboots, and waits until the tablet is back with root. The link dropping is the proof. */
export async function reboot(tablet: AndroidTablet, station: Station): Promise<void> {
  const { deadlines } = tablet;
  const { attachment, signal } = tablet.link;
  const seconds = Math.ceil(deadlines.command / 1000);
  try {
    const wait = `trap - HUP; n=0; while [ $((n+=1)) -le ${seconds} ]; do sleep 1; done`;
    const parts = await tablet.run({ reboot: 'sync; reboot', wait }, { waitMs: deadlines.command });
    throw commandFailed('reboot', parts.reboot?.text ?? '');
  } catch (error) {
    if (!hasCode(error, 'CONNECTION_LOST')) throw error;
  }

  const comeBack = async (): Promise<true | undefined> => {
    const back = await station.waitFor(attachment, deadlines.reboot, signal);
    if (!back) return undefined;
    tablet.link = station.link(back, signal);
    // Early in the boot adbd restarts, and su has no one to ask yet.
    const probe = await probeTablet(tablet.link, deadlines).catch(() => undefined);
    return probe && !(probe.root instanceof WifleetError) ? true : undefined;
  };
  if (!(await poll(deadlines.reboot, comeBack, signal))) throw connectionLost();
}
