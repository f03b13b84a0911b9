import { Injectable } from '@nestjs/common';
import {
  type StationScan,
  StationsService,
  type StationView,
  toStationView,
} from '../adb/stations.service.js';
import { type Failure, toError, WifleetError } from '../common/errors.js';
import { nameSome, sortedNaturally, visibleName } from '../common/text.js';
import { Database } from '../database/database.js';
import { ActivityService } from '../networks/activity.service.js';
import type { Catalogue } from '../networks/catalogue.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { groupProblem, normaliseGroups } from '../wifi/rules.js';
import { describeEdit, historyLabel } from './describe-edit.js';
import {
  heldSinceRetiring,
  type TabletDetail,
  type TabletView,
  toTabletView,
} from './tablet.view.js';
import { findEntry, type FleetEntry, matchFleet, unknownTablet } from './identity/fleet-entry.js';
import { IdentityService } from './identity/identity.service.js';
import { LastSeenService } from './inventory/last-seen.service.js';
import { type Lease, LeasesService } from './leases.service.js';
import { nameKey, nameProblem, nameTaken, noteProblem } from './names.js';
import { PresenceService } from './identity/presence.service.js';
import { HoldingsService } from './state/holdings.service.js';
import { regrouping } from './state/out-of-date.service.js';
import { nextStanding } from './state/tablet-state.js';
import { TabletsRepository } from './tablets.repository.js';

export interface TabletChanges {
  /** Empty removes the name. */
  name?: string;
  note?: string;
  groups?: string[];
  withoutRoot?: boolean;
}

/** The inventory: what is stored about each tablet, joined with what is attached now. */
@Injectable()
export class TabletsService {
  constructor(
    private readonly stations: StationsService,
    private readonly presence: PresenceService,
    private readonly tablets: TabletsRepository,
    private readonly identity: IdentityService,
    private readonly lastSeen: LastSeenService,
    private readonly leases: LeasesService,
    private readonly catalogue: CatalogueService,
    private readonly holdings: HoldingsService,
    private readonly database: Database,
    private readonly activity: ActivityService,
  ) {}

  async list(): Promise<TabletView[]> {
    return (await this.listWithStations()).devices;
  }

  /** Both from one answer of each adb server. */
  async listWithStations(): Promise<{ devices: TabletView[]; stations: StationView[] }> {
    const scans = await this.stations.latest();
    const devices = await this.views(await this.entries(scans));
    return { devices, stations: scans.map(toStationView) };
  }

  /** What is stored, with no question to adb, so every tablet counts as away. */
  async listStored(): Promise<TabletView[]> {
    return this.views(matchFleet(await this.tablets.list(), []));
  }

  async get(id: string): Promise<TabletDetail> {
    return this.detail(await this.find(id));
  }

  async set(id: string, changes: TabletChanges, actor: string): Promise<TabletDetail> {
    const groups = changes.groups && normaliseGroups(changes.groups);
    const note = changes.note?.trim();
    const problem = groups?.map(groupProblem).find(Boolean) ?? noteProblem(note ?? '');
    if (problem) throw new WifleetError('INVALID_INPUT', problem);
    const entry = await this.find(id);
    const name = changes.name && visibleName(changes.name);
    if (name) await this.checkName(name, entry.id);
    const serial = entry.record?.serial ?? (await this.register(entry));
    const { withoutRoot } = changes;
    const before = entry.record;
    const regrouped =
      before && groups ? regrouping(before, groups, await this.catalogue.current()).after : before;
    const after =
      regrouped && withoutRoot ? nextStanding(regrouped, { type: 'root-waived' }) : regrouped;
    const facts = { name: name === '' ? null : name, note, groups, withoutRoot };
    const was = before ?? { name: null, note: '', groups: [] };
    const summary = describeEdit(serial, was, {
      name: facts.name === undefined ? was.name : facts.name,
      note: note ?? was.note,
      groups: groups ?? was.groups,
    });
    await this.database.transaction(async (tx) => {
      await this.tablets.update(serial, facts, tx, before && after && { before, after });
      if (summary) await this.activity.record({ actor, action: 'edit-tablet', summary }, tx);
    });
    const [record] = await this.tablets.list({ serial });
    return this.detail({ ...entry, id: serial, record });
  }

  /**
   * Drops the tablets' records and backups. The tablets themselves keep their networks.
   * If one is unknown or busy, none is forgotten.
   */
  async forget(ids: string[], actor: string): Promise<string[]> {
    const entries = await this.entries(await this.stations.latest());
    const names = new Map<string, string | null>();
    for (const id of ids) {
      const entry = findEntry(entries, id);
      if (!entry) throw unknownTablet(id);
      if (entry.record) names.set(entry.record.serial, entry.record.name);
    }
    if (names.size === 0)
      throw new WifleetError('NOT_FOUND', `Nothing is stored about ${nameSome(ids)} yet.`);
    const leases: Lease[] = [];
    try {
      // In one order, so that two of these cannot wait for each other.
      for (const serial of [...names.keys()].sort())
        leases.push(await this.leases.acquire(serial, new AbortController().signal));
      for (const [serial, name] of names) {
        await this.tablets.remove(serial);
        const summary = `Forgot tablet "${historyLabel(serial, name)}"`;
        await this.activity.record({ actor, action: 'forget', summary });
      }
    } finally {
      await Promise.all(leases.map((lease) => lease.release()));
    }
    return [...names.keys()];
  }

  private async entries(scans: StationScan[]): Promise<FleetEntry[]> {
    const records = await this.tablets.list();
    const entries = matchFleet(records, await this.presence.describe(scans, records, false));
    // A full disk must not keep the list from being shown, and the next list tries again.
    await this.lastSeen.note(entries).catch(() => undefined);
    return entries;
  }

  private async views(entries: FleetEntry[]): Promise<TabletView[]> {
    const catalogue = await this.catalogue.current();
    const views: TabletView[] = [];
    for (const entry of entries) views.push(await this.view(entry, catalogue));
    return sortedNaturally(views, ({ name, id }) => name ?? id);
  }

  private async view(entry: FleetEntry, catalogue: Catalogue): Promise<TabletView> {
    return toTabletView(entry, catalogue, await this.holdings.lacking(entry.record, catalogue));
  }

  private async detail(entry: FleetEntry): Promise<TabletDetail> {
    const catalogue = await this.catalogue.current();
    const view = await this.view(entry, catalogue);
    const findings = await this.tablets.findings(entry.id);
    return {
      ...view,
      findings,
      heldSinceRetiring: heldSinceRetiring(view, findings, catalogue),
      wantedNetworks: catalogue.wantedFor(view.groups).networks.length,
    };
  }

  private async find(id: string): Promise<FleetEntry> {
    const entry = findEntry(await this.entries(await this.stations.latest()), id);
    if (!entry) throw unknownTablet(id);
    return entry;
  }

  private async register({ id, presence }: FleetEntry): Promise<string> {
    if (presence?.build?.serial === id) {
      return this.identity.register({ ...presence, build: presence.build, hardwareId: null });
    }
    const failure: Failure = presence?.failure ?? {
      code: 'CONFLICT',
      message: `"${id}" has not been identified yet. Audit it first.`,
    };
    throw toError(failure);
  }

  private async checkName(name: string, ownId: string): Promise<void> {
    const problem = nameProblem(name);
    if (problem) throw new WifleetError('INVALID_INPUT', problem);
    const other = (await this.tablets.list()).find(
      (tablet) =>
        tablet.serial !== ownId &&
        [tablet.name ?? '', tablet.serial].map(nameKey).includes(nameKey(name)),
    );
    if (other) throw new WifleetError('CONFLICT', nameTaken(name, other.serial));
  }
}
