import type { NetworkCap } from '../android/network-cap.js';
import type { Failure } from '../common/errors.js';
import type { Catalogue } from '../networks/catalogue.js';
import type { Finding } from '../wifi/finding.js';
import { ssidLabel } from '../wifi/ssid.js';
import { type FleetEntry, isUnprobed } from './identity/fleet-entry.js';
import type { Lacking } from './state/holdings.service.js';
import {
  type DriftCause,
  isOutOfDate,
  type Lifecycle,
  type ShownState,
  shownState,
} from './state/tablet-state.js';
import type { TabletSummary } from './tablet-record.js';

export interface TabletView extends Lacking {
  /** Use it wherever a tablet is named. It is the serial, once that is known. */
  id: string;
  serial: string | null;
  name: string | null;
  groups: string[];
  model: string;
  /** The Android version, such as "7.1.1". */
  release: string;
  api: number | null;
  state: ShownState;
  /** For `drifted`, where provisioning it is not simply the cure. */
  driftCause: DriftCause | null;
  lifecycle: Lifecycle;
  note: string;
  /** The length of `lacks`, which a brief list cuts short. */
  lacksCount: number;
  /** What forgetting it would hide, if anything. */
  forgetWarning: string | null;
  /** How many of its networks it cannot hold, as of the last look. */
  unsupportedCount: number;
  /** The most networks that it keeps; `null` if no limit is known. */
  cap: NetworkCap | null;
  outOfDate: boolean;
  driftCount: number;
  error: Failure | null;
  /** Somebody has to answer a prompt on its screen. */
  needsTap: boolean;
  attached: boolean;
  /** adb's word for it, such as `device`, `recovery` or `unauthorized`. */
  connection: string | null;
  /** Equal to `place` in a run's results while it stays attached. */
  place: string | null;
  /** Where it is, or was last seen. */
  station: string;
  /** Whose `local` that station is, where several computers share the database. */
  host: string | null;
  address: string;
  usbPath: string | null;
  hub: string | null;
  checkedAt: string | null;
  enrolledAt: string | null;
  /** As the last run read them; `null` where the tablet did not say. */
  wifiMac: string | null;
  /** Percent. */
  battery: number | null;
  /** Its way to root, or `none`. */
  root: string | null;
  /** When it was last known to be attached; `null` if it never was. */
  seenAt: string | null;
  /** Since when it has lacked a change that concerns it; `null` if it lacks none, or nobody noted when. */
  outOfDateSince: string | null;
  /** It is in service, not attached, and not in sync. */
  bringIn: boolean;
  /** The admin chose to work on it without root. */
  withoutRoot: boolean;
}

export interface TabletDetail extends TabletView {
  /** From the last run that read it. */
  findings: Finding[];
  wantedNetworks: number;
  /** The listed networks that somebody has put on it since it was retired. */
  heldSinceRetiring: string[];
}

export function toTabletView(
  { id, record, presence }: FleetEntry,
  catalogue: Catalogue,
  lacking: Lacking,
): TabletView {
  const attachment = presence?.attachment;
  const build = (record && !isUnprobed(record) ? record : presence?.build) ?? record;
  const location = attachment ?? record;
  const error = presence?.failure ?? record?.error ?? null;
  const { digest } = catalogue.wantedFor(record?.groups ?? []);
  const outOfDate = record?.lifecycle === 'active' && isOutOfDate(record, digest);
  const state = error ? 'failed' : record ? shownState(record, digest) : 'new';
  const lifecycle = record?.lifecycle ?? 'active';
  return {
    id,
    serial: record?.serial ?? build?.serial ?? null,
    name: record?.name ?? null,
    groups: record?.groups ?? [],
    model: build?.model ?? attachment?.model ?? '',
    release: build?.release ?? '',
    api: build?.api || null,
    state,
    driftCause: state === 'drifted' ? (record?.driftCause ?? null) : null,
    lifecycle,
    note: record?.note ?? '',
    ...lacking,
    lacksCount: lacking.lacks.length,
    forgetWarning: record ? forgetWarning(record) : null,
    unsupportedCount: record?.unsupportedCount ?? 0,
    cap: record?.cap ?? null,
    outOfDate,
    driftCount: record?.driftCount ?? 0,
    error,
    needsTap: !!attachment && (error?.code === 'UNAUTHORIZED' || error?.code === 'ROOT_UNANSWERED'),
    attached: !!attachment,
    connection: attachment?.state ?? null,
    place: attachment?.place ?? null,
    station: location?.station ?? '',
    host: location?.host ?? null,
    address: location?.address ?? '',
    usbPath: location?.usbPath ?? null,
    // A USB path is bus-port.port.port, and the last port is the hub's own.
    hub: /^(.+)[.-]\d+$/.exec(location?.usbPath ?? '')?.[1] ?? null,
    checkedAt: record?.checkedAt?.toISOString() ?? null,
    enrolledAt: record?.enrolledAt?.toISOString() ?? null,
    wifiMac: record?.wifiMac ?? null,
    battery: record?.battery ?? null,
    root: record?.root ?? null,
    seenAt: later(record?.seenAt, record?.checkedAt)?.toISOString() ?? null,
    outOfDateSince: (outOfDate && record.outOfDateSince?.toISOString()) || null,
    bringIn: !attachment && state !== 'in-sync' && lifecycle === 'active',
    withoutRoot: record?.withoutRoot ?? false,
  };
}

/** In a table or a spreadsheet, being out of service says more than the state does. */
export function shownAs({ lifecycle, state }: TabletView): string {
  return lifecycle === 'active' ? state : lifecycle;
}

/** It names what retiring once more would remove, so a network that has left the list is left out. */
export function heldSinceRetiring(
  { lifecycle }: TabletView,
  findings: Finding[],
  catalogue: Catalogue,
): string[] {
  if (lifecycle !== 'retired') return [];
  const listed = new Set(catalogue.sorted.map(({ ssid }) => ssidLabel(ssid)));
  return findings
    .filter(
      ({ kind, ssid = '' }) => kind === 'retired' || (kind === 'unmanaged' && listed.has(ssid)),
    )
    .flatMap(({ ssid }) => ssid ?? []);
}

function forgetWarning({ lifecycle, unfinished }: TabletSummary): string | null {
  if (lifecycle === 'lost')
    return 'It is lost. Once it is forgotten, the passwords that it may hold are no longer listed as exposed.';
  return (
    unfinished &&
    'A write to it was not finished, so passwords may lie in its staging folder. Provisioning or retiring it clears them.'
  );
}

function later(one?: Date | null, other?: Date | null): Date | null | undefined {
  return Number(one ?? 0) > Number(other ?? 0) ? one : other;
}
