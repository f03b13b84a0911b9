import { Injectable } from '@nestjs/common';
import { type Attachment, CHECK_TABLET_FIRST } from '../adb/attachment.js';
import type { Station } from '../adb/station.js';
import { type StationScan, StationsService, toStationView } from '../adb/stations.service.js';
import { type Failure, toError, WifleetError } from '../common/errors.js';
import { LOCAL_STATION } from '../common/settings.js';
import { groupName } from '../wifi/rules.js';
import {
  findEntry,
  type FleetEntry,
  isUnprobed,
  matchFleet,
  namesOfAttached,
  unasked,
  unknownTablet,
} from './identity/fleet-entry.js';
import { isSameStation } from './identity/location.js';
import { PresenceService } from './identity/presence.service.js';
import { explainUnauthorized } from './identity/unauthorized.js';
import type { TabletSummary } from './tablet-record.js';
import { TabletsRepository } from './tablets.repository.js';

export type Selection = { all: true } | { devices: string[] } | { group: string };

interface Labelled {
  /** Its serial, or else its address, until it has been probed. */
  label: string;
  /** What the admin calls it, so that a result has that even if the tablet never answers. */
  name?: string | null;
}

export interface ReachableTarget extends Labelled {
  station: Station;
  attachment: Attachment;
  /** The tablet that was asked for, which the probe must confirm. */
  serial?: string;
  /** Why it asks for authorization again, if it is a known tablet that does. */
  unauthorized?: Failure;
}

export type Target = ReachableTarget | (Labelled & { stationName: string; failure: Failure });

export interface Targets {
  targets: Target[];
  warnings: string[];
}

/** Turns what the admin selected into devices to work on. None is dropped in silence. */
@Injectable()
export class TargetsService {
  constructor(
    private readonly stations: StationsService,
    private readonly presence: PresenceService,
    private readonly tablets: TabletsRepository,
  ) {}

  async resolve(selection: Selection): Promise<Targets> {
    const [scans, records] = await Promise.all([this.stations.scan(), this.tablets.list()]);
    const warnings = scans.flatMap((scan) => toStationView(scan).warning ?? []);
    const explained = (target: Target): Target =>
      'failure' in target
        ? target
        : { ...target, unauthorized: explainUnauthorized(target.attachment, scans, records) };
    if ('all' in selection) return { targets: allTargets(scans, records).map(explained), warnings };

    const select = (entries: FleetEntry[]): (FleetEntry | undefined)[] =>
      'group' in selection
        ? membersOf(selection.group, entries)
        : selection.devices.map((id) => findEntry(entries, id));
    let chosen = select(matchFleet(records, unasked(scans)));
    if (!chosen.every((entry) => entry?.presence)) {
      chosen = select(matchFleet(records, await this.presence.describe(scans, records, true)));
    }
    const entries = chosen.map((entry, position) => {
      if (entry) return entry;
      const id = 'devices' in selection ? (selection.devices[position] ?? '') : '';
      const failure = scans.every((scan) => scan.failure) ? scans[0]?.failure : undefined;
      throw failure ? toError(failure) : unknownTablet(id);
    });
    const targets = [...new Set(entries)].map((entry) => explained(toTarget(entry, scans)));
    return { targets, warnings };
  }
}

function allTargets(scans: StationScan[], records: TabletSummary[]): Target[] {
  const presences = unasked(scans);
  const names = namesOfAttached(records, presences);
  const attached = presences.map((presence) => ({
    ...presence,
    label: presence.attachment.address,
    name: names.get(presence),
  }));
  if (attached.length === 0) {
    const failure: Failure = scans.findLast((scan) => scan.failure)?.failure ?? {
      code: 'NO_TABLETS',
      message: `No tablet is attached. Plug one in, and turn on USB debugging in its developer options. ${CHECK_TABLET_FIRST}`,
    };
    throw toError(failure);
  }
  const addresses = new Set(attached.map(({ label }) => label));
  const unreachable = scans.flatMap(({ station, failure }) => {
    if (!failure) return [];
    const stationName = station.address.name;
    const labels: Labelled[] = records
      .filter(
        (record) =>
          isSameStation(record, station.identity) && !addresses.has(record.reportedSerial),
      )
      .map(({ serial, name }) => ({ label: serial, name }));
    // A host that only drives other stations needs no adb of its own.
    if (labels.length === 0 && stationName !== LOCAL_STATION)
      labels.push({ label: `station ${stationName}` });
    return labels.map((labelled) => ({ ...labelled, stationName, failure }));
  });
  return [...attached, ...unreachable];
}

function membersOf(name: string, entries: FleetEntry[]): FleetEntry[] {
  const members = entries.filter(({ record }) => record?.groups.includes(groupName(name)));
  if (members.length > 0) return members;
  throw new WifleetError('NOT_FOUND', `No tablet is in the group "${name}".`, {
    cure: { code: 'add-to-group' },
  });
}

function toTarget({ id, record, presence }: FleetEntry, scans: StationScan[]): Target {
  if (presence) {
    const { station, attachment } = presence;
    // A serial that was only typed may differ in case from the tablet's own.
    const serial = record && !isUnprobed(record) ? record.serial : undefined;
    return { label: id, name: record?.name, station, attachment, serial };
  }
  const stationName = record?.station ?? '';
  const lastScan = record && scans.find(({ station }) => isSameStation(record, station.identity));
  const failure = lastScan?.failure ?? {
    code: 'NOT_ATTACHED',
    message: 'The tablet is not attached. Plug it in and unlock it, then try again.',
  };
  return { label: id, name: record?.name, stationName, failure };
}
