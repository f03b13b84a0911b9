import type { Managed } from '../tablets/tablet-record.js';
import type { Inspection } from '../audit/drift.service.js';
import type { ChangeCounts } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { type Finding, unsupportedIn } from '../wifi/finding.js';
import type { Network } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { StoreEdit } from '../wifi/store-document.js';

/** What holds back a provisioning that no person asked for. */
export interface Limits {
  /** The networks whose `disabled` verdict is left alone. */
  staysDisabled: ReadonlySet<Ssid>;
  /** Says why Android may not be restarted now, if it may not. */
  refuseRestart(): string | undefined;
  countRestart(): Promise<void>;
}

/** What a provisioning is going to do to a tablet. */
export interface Plan extends Inspection {
  /** `finish`: an interrupted run left everything right, and only has to be closed. */
  work: 'none' | 'finish' | 'write';
  limits?: Limits;
}

export function planFor(tabletRun: TabletRun, inspection: Inspection, limits?: Limits): Plan {
  const edit = withinLimits(inspection.edit, limits);
  const toRepair = repairable(tabletRun, inspection.findings, limits);
  const isOnlyInterrupted =
    inspection.snapshot.loaded !== null && toRepair.every(({ kind }) => kind === 'interrupted');
  const work = toRepair.length === 0 ? 'none' : isOnlyInterrupted ? 'finish' : 'write';
  return { ...inspection, edit, work, limits };
}

export function withinLimits(edit: StoreEdit, limits: Limits | undefined): StoreEdit {
  const put = edit.put.filter(
    ({ cause, network }) => cause !== 'disabled' || !limits?.staysDisabled.has(network.ssid),
  );
  return { ...edit, put };
}

/** Drift that no write can mend must not make every run restart the tablet. */
export function repairable(
  { tablet }: TabletRun,
  findings: readonly Finding[],
  limits?: Limits,
): Finding[] {
  const staysDisabled = new Set(Array.from(limits?.staysDisabled ?? [], ssidLabel));
  return findings.filter(({ kind, drift, ssid = '' }) => {
    if (kind === 'disabled') return !staysDisabled.has(ssid);
    return kind === 'unconfirmed' ? !tablet.inRecovery : drift;
  });
}

export function countChanges({ put, remove }: StoreEdit): ChangeCounts {
  const added = put.filter(({ replaces }) => replaces === undefined).length;
  return { added, changed: put.length - added, removed: remove.length };
}

/**
 * The wanted networks that we write now or wrote before. One that was there already is not ours, and
 * one that the tablet cannot take keeps the password that it had.
 */
export function managedOnceDone(
  { record, catalogue }: TabletRun,
  findings: readonly Finding[],
  written: Managed = {},
): Managed {
  const leftOut = unsupportedIn(findings);
  const markOf = (network: Network): string =>
    leftOut.has(ssidLabel(network.ssid))
      ? (record.managed[network.ssid] ?? '')
      : catalogue.passwordHash(network);
  const ours = catalogue
    .wantedFor(record.groups)
    .networks.filter(({ ssid }) => ssid in written || ssid in record.managed);
  return Object.fromEntries(ours.map((network) => [network.ssid, markOf(network)]));
}

/** For a tablet that may hold either: a password is known only where both agree on it. */
export function managedInEither(one: Managed, other: Managed): Managed {
  const ssids = Object.keys({ ...one, ...other }) as Ssid[];
  return Object.fromEntries(
    ssids.map((ssid) => [ssid, one[ssid] === other[ssid] ? one[ssid] : '']),
  );
}

/** The tablet's lifted verdicts, once this edit has been made. */
export function liftedBy({ record, catalogue }: TabletRun, { put }: StoreEdit): Managed {
  const lifted = put.filter(({ cause }) => cause === 'disabled');
  const marks = lifted.map(
    ({ network }) => [network.ssid, catalogue.passwordHash(network)] as const,
  );
  return { ...record.lifted, ...Object.fromEntries(marks) };
}
