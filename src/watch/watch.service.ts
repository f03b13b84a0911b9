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
import { explainUnauthorized } from '../tablets/identity/unauthorized.js';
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
  /** Ends the current spell of watching. */
  private watching: Subscription | undefined;
  private switching = Promise.resolve();
  private isStopped = false;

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

  start(policy: WatchPolicy): Promise<void> {
    return this.setPolicy(policy);
  }

  /** Changes the policy, or with `null` stops watching. Tablets in progress finish first. */
  setPolicy(policy: WatchPolicy | null): Promise<void> {
    this.switching = this.switching.then(async () => {
      await this.stopWatching();
      if (policy && !this.isStopped) this.startWatching(policy);
    });
    return this.switching;
  }

  /** Ends every run of this process, and resolves when each tablet has come to a safe end. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all([this.stopWatching(), this.runs.drain()]);
  }

  private startWatching(policy: WatchPolicy): void {
    this.policy = policy;
    const host = this.hostFor(policy);
    const ending = new AbortController();
    this.watching = this.stations.track().subscribe((scan) => this.reconcile(scan, host));
    this.watching.add(() => ending.abort());
    this.watching.add(
      this.database.health.changes.subscribe((error) => {
        this.events.next({ type: 'database', error });
        // Whatever changed on a tablet meanwhile could not be audited.
        if (!error) for (const { schedule } of this.allWatched()) schedule.retryNow();
      }),
    );
    for (const scan of this.stations.trackedScans()) this.reconcile(scan, host);
    void this.followWanted(ending.signal);
  }

  private async stopWatching(): Promise<void> {
    this.policy = null;
    this.watching?.unsubscribe();
    for (const tablet of this.allWatched()) this.drop(tablet);
    this.watched.clear();
    await Promise.all(this.stopping);
  }

  private reconcile(scan: StationScan, host: WatchHost): void {
    const { station, attachments, failure } = scan;
    if (this.health.get(station) !== !failure)
      this.events.next({ type: 'station', station: toStationView(scan) });
    this.health.set(station, !failure);

    const before = this.watched.get(station) ?? new Map<string, WatchedTablet>();
    const now = new Map<string, WatchedTablet>();
    for (const attachment of attachments) {
      const key = pluggingKey(attachment);
      const target = { label: attachment.address, station, attachment };
      const tablet = before.get(key) ?? new WatchedTablet(target, host);
      tablet.target = target;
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
  private async followWanted(signal: AbortSignal): Promise<void> {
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
    await repeat(WANTED_POLL_MS, signal, compare);
  }

  private hostFor(policy: WatchPolicy): WatchHost {
    return {
      policy,
      audit: (tabletRun) => this.audits.audit(tabletRun),
      provision: (tabletRun, limits) => this.provisions.provision(tabletRun, { limits }),
      limitsOf: (tabletRun) => new WatchLimits(tabletRun, this.tablets),
      catalogueQuietMs: this.settings.deadlines.catalogueQuiet,
      run: async (kind, target, job, isNews) => {
        const order = { kind, options: {}, actor: 'watch' };
        const { attachment } = target;
        const known = attachment.state === 'unauthorized' ? await this.tablets.list() : [];
        const unauthorized = explainUnauthorized(attachment, this.stations.trackedScans(), known);
        const targets = [{ ...target, unauthorized }];
        const { done } = await this.runs.start(order, { targets, warnings: [] }, job);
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
