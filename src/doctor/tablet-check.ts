import { runsOverNetwork } from '../adb/attachment.js';
import { isPlaceholderSerial } from '../android/build-info.js';
import { takeSnapshot } from '../android/snapshot.js';
import { toFailure } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { plural } from '../common/text.js';
import { serialNotUnique } from '../devices/identity.service.js';
import type { Presence } from '../devices/presence.service.js';
import { reach } from '../devices/reach.js';
import { androidNotRunning } from '../drift/drift.service.js';
import { refuseUnsafeWrite } from '../provisioning/refusals.js';
import { permissionFindings, radioFindings } from '../drift/state-findings.js';
import type { Check } from './check.js';

/** Goes as far as a provisioning would before it writes. */
export async function checkTablet(
  { station, attachment }: Presence,
  { deadlines }: Settings,
): Promise<Check> {
  const subject = `tablet ${attachment.sharesAddress || runsOverNetwork(attachment) ? attachment.place : attachment.address}`;
  try {
    const tablet = await reach({ label: subject, station, attachment }, deadlines);
    const { build, hardwareId } = tablet.probe;
    if (!hardwareId && (attachment.sharesAddress || isPlaceholderSerial(build.serial)))
      throw serialNotUnique(build.serial);
    const snapshot = await takeSnapshot(tablet, { radio: true, space: true });
    const { networks } = await tablet.parse(snapshot.bytes);
    refuseUnsafeWrite(tablet, snapshot);
    if (!snapshot.radio && !tablet.inRecovery) throw androidNotRunning();

    const facts = [
      `${build.model}, Android ${build.release}${tablet.inRecovery ? ' (in recovery)' : ''}`,
      `root by ${tablet.root}`,
      `${plural(networks.length, 'network')} in ${tablet.store.fileName}`,
      ...radioFindings(snapshot).map(({ found }) => found),
    ].join(', ');
    const [wrong] = permissionFindings(tablet.store, snapshot.file);
    if (!wrong) return { subject, status: 'ok', message: facts };
    const message = `${facts}. The file is ${wrong.found}, not ${wrong.wanted}: "wifleet provision" repairs that.`;
    return { subject, status: 'warning', message };
  } catch (error) {
    return { subject, status: 'failed', ...toFailure(error) };
  }
}
