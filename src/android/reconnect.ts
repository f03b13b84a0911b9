import type { Station } from '../adb/station.js';
import { hasCode, WifleetError } from '../common/errors.js';
import { poll } from '../common/poll.js';
import { probeTablet } from './probe.js';
import { recogniser } from './recognise.js';
import type { AndroidTablet } from './tablet.js';

/** Waits until a tablet that dropped off is back as it was, and gives it a new link. */
export async function reconnect(
  tablet: AndroidTablet,
  station: Station,
  timeoutMs: number,
): Promise<boolean> {
  const { deadlines, probe: known } = tablet;
  const { attachment, signal, log } = tablet.link;
  const comeBack = async (): Promise<boolean | undefined> => {
    const back = await station.waitFor(attachment, timeoutMs, signal, recogniser(known, deadlines));
    if (!back) return false;
    const link = Object.assign(station.link(back, signal), { log });
    // Early in a boot adbd restarts, and su has no one to ask yet.
    const probe = await probeTablet(link, deadlines).catch(() => undefined);
    if (probe?.root instanceof WifleetError && hasCode(probe.root, 'NEEDS_PIN')) throw probe.root;
    if (!probe || (tablet.access.seesFiles && probe.root !== known.root)) return undefined;
    if (probe.build.serial !== known.build.serial || probe.hardwareId !== known.hardwareId)
      return false;
    tablet.link = link;
    return true;
  };
  return (await poll(timeoutMs, comeBack, signal)) === true;
}
