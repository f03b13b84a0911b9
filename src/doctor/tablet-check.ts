import { runsOverNetwork } from '../adb/attachment.js';
import { RequestLog, type RequestRecord } from '../adb/request-log.js';
import { isPlaceholderSerial } from '../android/build-info.js';
import type { Probe } from '../android/probe.js';
import { takeSnapshot } from '../android/snapshot.js';
import { AndroidTablet } from '../android/tablet.js';
import { toFailure } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { plural } from '../common/text.js';
import { serialNotUnique } from '../devices/identity.service.js';
import type { Presence } from '../devices/presence.service.js';
import { withProbedTablet } from '../devices/reach.js';
import { androidNotRunning } from '../drift/read-tablet.js';
import { permissionFindings, radioFindings } from '../drift/state-findings.js';
import { whyOnlyAudited } from '../drift/warnings.js';
import { refuseUnsafeWrite } from '../provisioning/refusals.js';
import type { Check } from './check.js';

export interface CheckedTablet extends Presence {
  check: Check;
  /** Absent when the tablet never answered. */
  probe?: Probe;
  requests: RequestRecord[];
}

type Verdict = Omit<Check, 'subject'>;

/** Goes as far as a provisioning would before it writes. */
export async function checkTablet(
  { station, attachment }: Presence,
  { deadlines }: Settings,
): Promise<CheckedTablet> {
  const { address, place, sharesAddress } = attachment;
  const subject = `tablet ${sharesAddress || runsOverNetwork(attachment) ? place : address}`;
  const log = new RequestLog();
  const reaching = { station, attachment, deadlines, log, signal: new AbortController().signal };
  let found: Pick<CheckedTablet, 'attachment' | 'probe'> = { attachment };
  const verdict = await withProbedTablet(reaching, (link, probe) => {
    found = { attachment: link.attachment, probe };
    return checkWithRoot(new AndroidTablet(link, probe, deadlines));
  }).catch((error: unknown): Verdict => ({ status: 'failed', ...toFailure(error) }));
  return { station, ...found, check: { subject, ...verdict }, requests: log.requests };
}

async function checkWithRoot(tablet: AndroidTablet): Promise<Verdict> {
  const { build, hardwareId } = tablet.probe;
  if (!hardwareId && (tablet.link.attachment.sharesAddress || isPlaceholderSerial(build.serial)))
    throw serialNotUnique(build.serial);
  const snapshot = await takeSnapshot(tablet, { radio: true, space: true });
  const { networks } = await tablet.parse(snapshot.bytes);
  const tooNew = whyOnlyAudited(tablet);
  if (!tooNew) refuseUnsafeWrite(tablet, snapshot);
  if (!snapshot.radio && !tablet.inRecovery) throw androidNotRunning();

  const facts = [
    `${build.model}, Android ${build.release}${tablet.inRecovery ? ' (in recovery)' : ''}`,
    `root by ${tablet.root ?? ''}`,
    `${plural(networks.length, 'network')} in ${tablet.store.fileName}`,
    ...radioFindings(snapshot).map(({ found }) => found),
  ].join(', ');
  const [wrong] = permissionFindings(tablet.store, snapshot.file);
  const warning =
    tooNew ??
    (wrong && `The file is ${wrong.found}, not ${wrong.wanted}: "wifleet provision" repairs that.`);
  return warning
    ? { status: 'warning', message: `${facts}. ${warning}` }
    : { status: 'ok', message: facts };
}
