import { runsOverNetwork } from '../adb/attachment.js';
import { RequestLog, type RequestRecord } from '../adb/request-log.js';
import { capOf, describeCap, overCapWarning } from '../android/network-cap.js';
import { isPlaceholderSerial } from '../android/read/build-info.js';
import type { Probe } from '../android/probe.js';
import { takeSnapshot } from '../android/read/snapshot.js';
import type { RootWay } from '../android/shell/root.js';
import { AndroidTablet } from '../android/tablet.js';
import { toFailure, WifleetError } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { plural } from '../common/text.js';
import { serialNotUnique } from '../tablets/identity/identity.service.js';
import type { Presence } from '../tablets/identity/presence.js';
import { withProbedTablet } from '../tablets/reach.js';
import { androidNotRunning, namesAreMasked } from '../audit/read-tablet.js';
import { permissionFindings, radioFindings } from '../audit/state-findings.js';
import { whyOnlyAudited } from '../audit/warnings.js';
import { allowedMethods } from '../provisioning/plan.js';
import { refuseUnsafeWrite, shellMayNotAdd } from '../provisioning/refusals.js';
import type { Method } from '../runs/run.types.js';
import type { TabletSummary } from '../tablets/tablet-record.js';
import type { Check } from './check.js';

export interface CheckedTablet extends Presence {
  check: Check;
  /** Absent when the tablet never answered. */
  probe?: Probe;
  requests: RequestRecord[];
}

type Verdict = Omit<Check, 'subject'>;

const METHOD_WORDS: Record<Method, string> = {
  store: 'store (replaces the file, with a restart)',
  live: 'live (no restart)',
};

/** Goes as far as a provisioning would before it writes. */
export async function checkTablet(
  { station, attachment }: Presence,
  { deadlines }: Settings,
  records: readonly TabletSummary[],
): Promise<CheckedTablet> {
  const { address, place, sharesAddress } = attachment;
  const subject = `tablet ${sharesAddress || runsOverNetwork(attachment) ? place : address}`;
  const log = new RequestLog();
  const reaching = { station, attachment, deadlines, log, signal: new AbortController().signal };
  let found: Pick<CheckedTablet, 'attachment' | 'probe'> = { attachment };
  const verdict = await withProbedTablet(reaching, (link, probe) => {
    found = { attachment: link.attachment, probe };
    const tablet = new AndroidTablet(link, probe, deadlines, { withoutRoot: true });
    const record = records.find(({ serial }) => serial === probe.build.serial);
    return probe.root instanceof WifleetError
      ? checkWithoutRoot(tablet, probe.root, record)
      : checkWithRoot(tablet, probe.root, record);
  }).catch((error: unknown): Verdict => ({ status: 'failed', ...toFailure(error) }));
  return { station, ...found, check: { subject, ...verdict }, requests: log.requests };
}

async function checkWithRoot(
  tablet: AndroidTablet,
  root: RootWay,
  record: TabletSummary | undefined,
): Promise<Verdict> {
  const { build, hardwareId } = tablet.probe;
  if (!hardwareId && (tablet.link.attachment.sharesAddress || isPlaceholderSerial(build.serial)))
    throw serialNotUnique(build.serial);
  const snapshot = await takeSnapshot(tablet, {
    radio: true,
    space: true,
    inventory: true,
    live: true,
  });
  const networks = snapshot.store ? await tablet.networksIn(snapshot.store) : [];
  const tooNew = whyOnlyAudited(tablet);
  if (!tooNew) refuseUnsafeWrite(tablet, snapshot);
  if (!snapshot.radio && snapshot.list !== 'not-running') throw androidNotRunning();

  const methods = allowedMethods(tablet, snapshot);
  const cap = capOf(tablet.api, snapshot.toldCap, record?.cap ?? null);
  const facts = [
    describeBuild(tablet),
    `root by ${root}`,
    `${plural(networks.length, 'network')} in ${tablet.store.fileName}`,
    ...radioFindings(snapshot).map(({ found }) => found),
    ...(cap ? [`keeps at most ${cap.limit}`] : []),
    describeMethods(methods),
  ].join(', ');
  const [wrong] = permissionFindings(tablet.store, snapshot.store?.file ?? null);
  if (tooNew) return { status: 'warning', message: `${facts}. ${tooNew}`, methods };
  if (!wrong && cap && networks.length > cap.limit) {
    const { message, cure } = overCapWarning(cap, networks.length);
    return { status: 'warning', message: `${facts}. ${message}`, cure, methods };
  }
  if (!wrong) return { status: 'ok', message: facts, methods };
  const message = `${facts}. The file is ${wrong.found}, not ${wrong.wanted}. Provisioning repairs that.`;
  return { status: 'warning', message, cure: { code: 'provision', tablet: build.serial }, methods };
}

async function checkWithoutRoot(
  tablet: AndroidTablet,
  { code, message }: WifleetError,
  record: TabletSummary | undefined,
): Promise<Verdict> {
  const snapshot = await takeSnapshot(tablet, { inventory: true, live: true });
  if (snapshot.list === 'masked') throw namesAreMasked();
  const methods = allowedMethods(tablet, snapshot);
  const cap = capOf(tablet.api, snapshot.toldCap, record?.cap ?? null);
  const isLive = methods.includes('live');
  if (!record?.withoutRoot) {
    // The error's own cure goes by the version of Android alone, and here the tablet was asked.
    return isLive
      ? {
          status: 'failed',
          code,
          message: cap ? `${message} ${describeCap(cap)}.` : message,
          cure: { code: 'without-root', tablet: record?.serial ?? tablet.probe.build.serial },
          methods,
        }
      : {
          status: 'failed',
          code,
          message: `${message} Without root it allows no method.`,
          methods,
        };
  }
  const facts = `${describeBuild(tablet)}, without root, ${cap ? `keeps at most ${cap.limit} networks, ` : ''}${describeMethods(methods)}`;
  if (isLive) return { status: 'ok', message: facts, methods };
  const reason = whyOnlyAudited(tablet) ?? shellMayNotAdd(tablet).message;
  return { status: 'warning', message: `${facts}. ${reason}`, methods };
}

function describeBuild({ probe: { build, inRecovery } }: AndroidTablet): string {
  return `${build.model}, Android ${build.release}${inRecovery ? ' (in recovery)' : ''}`;
}

function describeMethods(methods: Method[]): string {
  return `methods: ${methods.map((method) => METHOD_WORDS[method]).join(' and ') || 'none'}`;
}
