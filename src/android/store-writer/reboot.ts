import { connectionLost } from '../../adb/adb-call.js';
import type { Station } from '../../adb/station.js';
import { hasCode } from '../../common/errors.js';
import { reconnect } from '../reconnect.js';
import { commandFailed, needsPin } from '../shell/root.js';
import type { AndroidTablet } from '../tablet.js';

/** Reboots, and waits until the tablet is back with root. The link dropping is the proof. */
export async function reboot(tablet: AndroidTablet, station: Station): Promise<void> {
  const { deadlines } = tablet;
  const seconds = Math.ceil(deadlines.command / 1000);
  try {
    const wait = `trap - HUP; n=0; while [ $((n+=1)) -le ${seconds} ]; do sleep 1; done`;
    const parts = await tablet.run({ reboot: 'sync; reboot', wait }, { waitMs: deadlines.command });
    throw commandFailed('reboot', parts.reboot?.text ?? '');
  } catch (error) {
    if (!hasCode(error, 'CONNECTION_LOST')) throw error;
  }

  if (await reconnect(tablet, station, deadlines.reboot)) return;
  // At the prompt adbd cannot read the keys that it trusts, so the tablet may never answer.
  throw tablet.probe.build.wholeDiskEncrypted ? needsPin() : connectionLost();
}
