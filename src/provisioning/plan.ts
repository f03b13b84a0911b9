// What a provisioning is going to do to a tablet, by which method, and what restarts.
import { type LivePlan, planLiveChanges } from '../android/live-writer/live-changes.js';
import { APP_CAP, describeCap, FIRST_APP_UID } from '../android/network-cap.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import type { Inspection } from '../audit/drift.service.js';
import { whyOnlyAudited } from '../audit/warnings.js';
import type { Warning } from '../common/errors.js';
import type { ChangeCounts, Method, Restart } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { androidHas } from '../wifi/android-versions.js';
import type { Scope } from '../wifi/diff.js';
import type { Finding } from '../wifi/finding.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { StoreEdit } from '../wifi/store-document.js';

/** What holds back a provisioning that no person asked for. */
export interface Limits {
  /** The networks whose `disabled` verdict is left alone. */
  staysDisabled: ReadonlySet<Ssid>;
  /** Says why Android may not be restarted now, if it may not. */
  refuseRestart(): Warning | undefined;
  countRestart(): Promise<void>;
}

export interface Plan extends Inspection {
  /** `finish`: an interrupted run left everything right, and only has to be closed. */
  work: 'none' | 'finish' | 'write';
  scope: Scope;
  method: Method;
  /** Absent when there is nothing to do. */
  restart?: Restart;
  /** What the live method would do, whether or not it is taken. */
  live: LivePlan | null;
  limits?: Limits;
}

/** Each change takes Android up to half a second, and beyond this a restart is as quick. */
const MOST_LIVE_CHANGES = 50;

export function planFor(
  tabletRun: TabletRun,
  inspection: Inspection,
  scope: Scope,
  limits?: Limits,
): Plan {
  const { tablet, state } = tabletRun;
  const { snapshot, found } = inspection;
  const edit = withinLimits(inspection.edit, limits);
  const toRepair = repairable(tablet, inspection.findings, limits);
  const isOnlyInterrupted =
    snapshot.loaded !== null && toRepair.every(({ kind }) => kind === 'interrupted');
  const work = toRepair.length === 0 ? 'none' : isOnlyInterrupted ? 'finish' : 'write';
  const mayBeLive = snapshot.addNetworkFlags !== null || snapshot.store === null;
  const live = mayBeLive ? planLiveChanges(tablet.api, { edit, found }, snapshot) : null;
  const plan = { ...inspection, edit, work, scope, live, limits } as const;

  if (work === 'finish') {
    const why = 'An interrupted run only has to be closed.';
    const method = state.current.unfinished?.radio ? 'store' : 'live';
    return { ...plan, method, restart: { of: 'nothing', why } };
  }
  const obstacle = snapshot.store ? whyNotLive(tabletRun, plan) : undefined;
  const method = obstacle ? 'store' : 'live';
  if (work === 'none') return { ...plan, method };
  const restart: Restart = obstacle
    ? storeRestart(tabletRun, obstacle)
    : { of: 'nothing', why: 'Android makes the changes itself.' };
  return { ...plan, method, restart };
}

export function allowedMethods(tablet: AndroidTablet, snapshot: Snapshot): Method[] {
  if (whyOnlyAudited(tablet) || snapshot.list === 'masked') return [];
  const allowed = { store: snapshot.store, live: snapshot.addNetworkFlags };
  return (['store', 'live'] as const).filter((method) => allowed[method] !== null);
}

/** With nobody watching, a password that works on the tablet is never overwritten. */
export function withinLimits(edit: StoreEdit, limits: Limits | undefined): StoreEdit {
  if (!limits) return edit;
  const put = edit.put.filter(({ cause, network }) =>
    cause === 'disabled'
      ? !limits.staysDisabled.has(network.ssid)
      : cause !== 'joined-with-other-password',
  );
  return { ...edit, put };
}

/** Drift that no write can mend must not make every run restart the tablet. */
export function repairable(
  { access }: AndroidTablet,
  findings: readonly Finding[],
  limits?: Limits,
): Finding[] {
  const staysDisabled = new Set(Array.from(limits?.staysDisabled ?? [], ssidLabel));
  return findings.filter(({ kind, drift, ssid = '' }) => {
    if (kind === 'disabled') return !staysDisabled.has(ssid);
    if (kind === 'joined-with-other-password') return !limits;
    return kind === 'unconfirmed' ? access.runsAndroid : drift;
  });
}

export function countChanges({ put, remove }: StoreEdit): ChangeCounts {
  const added = put.filter(({ replaces }) => replaces === undefined).length;
  return { added, changed: put.length - added, removed: remove.length };
}

function whyNotLive(
  { tablet, state, run }: TabletRun,
  { snapshot, edit, found, findings, live, cap, limits }: Omit<Plan, 'method'>,
): string | undefined {
  const { kind, options } = run.order;
  const { unfinished, error } = state.current;
  const count = edit.put.length + edit.remove.length;
  if (options.method === 'store' || options.reboot) return 'Replacing the store was asked for.';
  if (unfinished?.radio || (live && !snapshot.loaded))
    return 'An interrupted run has to be finished.';
  if (!live) return 'This Android cannot change a network while it runs.';
  if (kind === 'retire') return 'The files beside the store have to be cleared too.';
  // Putting a backup back restarts Android too, and only the store method is held back for that.
  if (limits && error?.code === 'VERIFICATION_FAILED') return 'The last change was not confirmed.';
  if (findings.some((finding) => finding.kind === 'permissions'))
    return "The store's owner, mode or label has to be repaired.";
  if (count > MOST_LIVE_CHANGES)
    return `There are ${count} changes, and only up to ${MOST_LIVE_CHANGES} are made without a restart.`;
  if (cap && live.peakCount > cap.limit)
    return `${describeCap(cap)} when one is saved while it runs, and would delete the others.`;

  const byApps = found.filter(
    ({ creator }) => creator && (creator.uid === 0 || creator.uid >= FIRST_APP_UID),
  );
  const added = live.changes.filter(({ isNewEntry }) => isNewEntry);
  const exceedsAppCap = edit.put.length > 0 && byApps.length + added.length > APP_CAP;
  if (exceedsAppCap && androidHas(tablet.api, 'capsAppNetworks'))
    return `Android keeps only ${APP_CAP} networks that were added by apps, or by wifleet since its last restart.`;

  const [limitation] = [...live.lostSettings, ...live.reasonsForStore];
  return (
    limitation &&
    `"${ssidLabel(limitation.ssid)}" involves ${limitation.what}, which Android cannot handle while it runs.`
  );
}

function storeRestart({ tablet, run }: TabletRun, why: string): Restart {
  if (!tablet.access.runsAndroid)
    return { of: 'nothing', why: 'It is in recovery, so Android is not running.' };
  if (run.order.options.reboot) {
    const pin = tablet.probe.build.wholeDiskEncrypted
      ? ' If it has a start-up PIN, it will stop there.'
      : '';
    return { of: 'android', why: `A full reboot was asked for.${pin}` };
  }
  if (!tablet.store.owner.needsRadio) return { of: 'android', why };
  return { of: 'wifi', why: 'Up to Android 7.1 the store is read when Wi-Fi starts.' };
}
