import { Injectable } from '@nestjs/common';
import { Subject, type Subscription } from 'rxjs';
import { pluggingKey } from '../adb/attachment.js';
import type { Station } from '../adb/station.js';
import {
  type StationScan,
  StationsService,
  type StationView,
  toStationView,
} from '../adb/stations.service.js';
import type { Failure } from '../common/errors.js';
import { repeat } from '../common/poll.js';
import { Settings } from '../common/settings.js';
import { Database } from '../database/database.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { ProvisionService } from '../provisioning/provision.service.js';
import type { RunKind, TabletResult } from '../runs/run.types.js';
import { RunsRepository } from '../runs/runs.repository.js';
import { RunsService } from '../runs/runs.service.js';
import { AuditService } from '../audit/audit.service.js';
import { WatchLimits } from './limits.js';
import { WatchedTablet, type WatchHost, type WatchPolicy } from './watched-tablet.js';

export type WatchEvent =
  | { type: 'result'; kind: RunKind; runId: string; device: TabletResult }
  | { type: 'station'; station: StationView }
  /** The database has stopped answering; or, with no error, answers again. */
  | { type: 'database'; error: Failure | null };

const WANTED_POLL_MS = 1000;

/** Audits, and if allowed repairs, tablets as they are plugged in and as they change. */
@Injectable()
export class WatchService {
  readonly events = new Subject<WatchEvent>();
  /** `null` while not watching. */
  policy: WatchPolicy | null = null;
  private readonly watched = new Map<Station, Map<string, WatchedTablet>>();
  private readonly health = new Map<Station, boolean>();
  private readonly stopping = new Set<Promise<void>>();
  private readonly ending = new AbortController();
  private tracking: Subscription | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly stations: StationsService,
    private readonly catalogue: CatalogueService,
    private readonly tablets: TabletsRepository,
    private readonly runs: RunsService,
    private readonly history: RunsRepository,
    private readonly audits: AuditService,
    private readonly provisions: ProvisionService,
  ) {}

  async start(policy: WatchPolicy): Promise<void> {
    this.policy = policy;
    const host = this.hostFor(policy);
    this.tracking = this.stations.track().subscribe((scan) => this.reconcile(scan, host));
    this.tracking.add(
      this.database.health.changes.subscribe((error) => {
        this.events.next({ type: 'database', error });
        // Whatever changed on a tablet meanwhile could not be audited.
        if (!error) for (const { schedule } of this.allWatched()) schedule.startAfresh();
      }),
    );
    for (const scan of await this.stations.latest()) {
      if (!this.watched.has(scan.station)) this.reconcile(scan, host);
    }
    void this.followWanted();
  }

  /** Resolves when every tablet in progress has come to a safe end. */
  async stop(): Promise<void> {
    this.ending.abort();
    this.tracking?.unsubscribe();
    for (const tablet of this.allWatched()) this.drop(tablet);
    await Promise.all([this.runs.drain(), ...this.stopping]);
  }

  private reconcile(scan: StationScan, host: WatchHost): void {
    const { station, attachments, failure } = scan;
    if (this.ending.signal.aborted) return;
    if (this.health.get(station) !== !failure)
      this.events.next({ type: 'station', station: toStationView(scan) });
    this.health.set(station, !failure);

    const before = this.watched.get(station) ?? new Map<string, WatchedTablet>();
    const now = new Map<string, WatchedTablet>();
    for (const attachment of attachments) {
      const key = pluggingKey(attachment);
      const tablet =
        before.get(key) ??
        new WatchedTablet({ label: attachment.address, station, attachment }, host);
      if (!before.delete(key)) tablet.schedule.checkNow();
      now.set(key, tablet);
    }
    for (const unplugged of before.values()) this.drop(unplugged);
    this.watched.set(station, now);
  }

  private drop(tablet: WatchedTablet): void {
    const stopped = tablet.stop().finally(() => this.stopping.delete(stopped));
    this.stopping.add(stopped);
  }

  private allWatched(): WatchedTablet[] {
    return [...this.watched.values()].flatMap((tablets) => [...tablets.values()]);
  }

  /** The catalogue and a tablet's groups can be changed by any process, so the database is asked. */
  private async followWanted(): Promise<void> {
    const compare = async (): Promise<void> => {
      const catalogue = await this.catalogue.current();
      const groups = new Map(
        (await this.tablets.list()).map((tablet) => [tablet.serial, tablet.groups]),
      );
      for (const tablet of this.allWatched()) {
        const serial = tablet.known?.serial;
        if (serial) tablet.noteWanted(serial, catalogue.wantedFor(groups.get(serial) ?? []).digest);
      }
    };
    await repeat(WANTED_POLL_MS, this.ending.signal, compare);
  }

  private hostFor(policy: WatchPolicy): WatchHost {
    return {
      policy,
      audit: (tabletRun) => this.audits.audit(tabletRun),
      provision: (tabletRun, limits) => this.provisions.provision(tabletRun, limits),
      limitsOf: (tabletRun) => new WatchLimits(tabletRun, this.tablets),
      catalogueQuietMs: this.settings.deadlines.catalogueQuiet,
      run: async (kind, target, job, isNews) => {
        const order = { kind, options: {}, actor: 'watch' };
        const { done } = await this.runs.start(order, { targets: [target], warnings: [] }, job);
        const { id, devices } = await done;
        const device = devices[0] as TabletResult;
        if (device.error?.code !== 'CANCELLED' && isNews(device)) {
          this.events.next({ type: 'result', kind, runId: id, device });
        } else {
          await this.history.remove(id);
        }
        return device;
      },
    };
  }
}
