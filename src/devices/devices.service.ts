import { Injectable } from '@nestjs/common';
import { StationsService } from '../adb/stations.service.js';
import { WifleetError } from '../common/errors.js';
import { sortedNaturally } from '../common/text.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { groupProblem, normaliseGroups } from '../wifi/rules.js';
import { type DeviceDetail, type DeviceView, toDeviceView } from './device.view.js';
import { findEntry, type FleetEntry, matchFleet, unknownTablet } from './fleet-entry.js';
import { IdentityService } from './identity.service.js';
import { LeasesService } from './leases.service.js';
import { PresenceService } from './presence.service.js';
import { TabletsRepository } from './tablets.repository.js';

export interface DeviceChanges {
  /** Empty removes the name. */
  name?: string;
  groups?: string[];
}

const MAX_NAME_LENGTH = 60;

/** The inventory: what is stored about each tablet, joined with what is attached now. */
@Injectable()
export class DevicesService {
  constructor(
    private readonly stations: StationsService,
    private readonly presence: PresenceService,
    private readonly tablets: TabletsRepository,
    private readonly identity: IdentityService,
    private readonly leases: LeasesService,
    private readonly catalogue: CatalogueService,
  ) {}

  async list(): Promise<DeviceView[]> {
    const [entries, catalogue] = await Promise.all([this.entries(), this.catalogue.current()]);
    const views = entries.map((entry) => toDeviceView(entry, catalogue));
    return sortedNaturally(views, ({ name, id }) => name ?? id);
  }

  async get(id: string): Promise<DeviceDetail> {
    const entry = await this.find(id);
    const catalogue = await this.catalogue.current();
    const view = toDeviceView(entry, catalogue);
    return {
      ...view,
      findings: await this.tablets.findings(entry.id),
      wantedNetworks: catalogue.wantedFor(view.groups).networks.length,
    };
  }

  async set(id: string, changes: DeviceChanges): Promise<DeviceDetail> {
    const groups = changes.groups && normaliseGroups(changes.groups);
    const problem = groups?.map(groupProblem).find(Boolean);
    if (problem) throw new WifleetError('INVALID_INPUT', problem);
    const entry = await this.find(id);
    const name = changes.name?.trim();
    if (name) await this.checkName(name, entry.id);
    const serial = entry.record?.serial ?? (await this.register(entry));
    await this.tablets.update(serial, { name: name === '' ? null : name, groups });
    return this.get(serial);
  }

  /** Drops the tablet's record and backups. The tablet itself keeps its networks. */
  async forget(id: string): Promise<string> {
    const { record } = await this.find(id);
    if (!record) throw new WifleetError('NOT_FOUND', `Nothing is stored about "${id}" yet.`);
    const lease = await this.leases.acquire(record.serial, new AbortController().signal);
    try {
      await this.tablets.remove(record.serial);
    } finally {
      await lease.release();
    }
    return record.serial;
  }

  private async entries(): Promise<FleetEntry[]> {
    const presences = await this.presence.describe(await this.stations.latest(), false);
    return matchFleet(await this.tablets.list(), presences);
  }

  private async find(id: string): Promise<FleetEntry> {
    const entry = findEntry(await this.entries(), id);
    if (!entry) throw unknownTablet(id);
    return entry;
  }

  private async register({ id, presence }: FleetEntry): Promise<string> {
    if (presence?.build?.serial === id) {
      return this.identity.register({ ...presence, build: presence.build, hardwareId: null });
    }
    const { code, message } = presence?.failure ?? {
      code: 'CONFLICT',
      message: `"${id}" has not been identified yet. Audit it first.`,
    };
    throw new WifleetError(code, message);
  }

  private async checkName(name: string, ownId: string): Promise<void> {
    if (name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name)) {
      const message = `A name is one line of up to ${MAX_NAME_LENGTH} characters. Shorten it.`;
      throw new WifleetError('INVALID_INPUT', message);
    }
    const other = (await this.tablets.list()).find(
      (tablet) =>
        tablet.serial !== ownId &&
        [tablet.name, tablet.serial].some((taken) => taken?.toLowerCase() === name.toLowerCase()),
    );
    if (!other) return;
    throw new WifleetError(
      'CONFLICT',
      `Tablet ${other.serial} already goes by "${name}". Pick another name.`,
    );
  }
}
