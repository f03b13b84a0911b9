import type { ReachableTarget } from '../devices/targets.service.js';
import { isRepairable } from '../provisioning/plan.js';
import type { RunKind, TabletResult } from '../runs/run.types.js';
import type { Outcome, TabletJob, TabletRun } from '../runs/tablet-run.js';
import { TabletMonitor } from './tablet-monitor.js';
import { type CheckResult, WatchSchedule } from './watch-schedule.js';

export interface WatchPolicy {
  /** Repair tablets that wifleet has provisioned before. */
  fix: boolean;
  /** Provision new ones too. */
  enrol: boolean;
}

export interface WatchHost {
  policy: WatchPolicy;
  audit: TabletJob;
  provision: TabletJob;
  /** `isNews` decides whether the result is announced and kept in the history. */
  run(
    kind: RunKind,
    target: ReachableTarget,
    job: TabletJob,
    isNews: (result: TabletResult) => boolean,
  ): Promise<TabletResult>;
}

/** One tablet, for as long as it stays plugged in. */
export class WatchedTablet {
  readonly schedule = new WatchSchedule({ audit: () => this.audit(), repair: () => this.repair() });
  /** As of its last audit. */
  known: { serial: string; wantedDigest: string } | undefined;
  private monitor: TabletMonitor | undefined;
  private lastNews = '';
  private isStopped = false;

  constructor(
    private readonly target: ReachableTarget,
    private readonly host: WatchHost,
  ) {}

  async stop(): Promise<void> {
    this.isStopped = true;
    this.monitor?.stop();
    await this.schedule.stop();
  }

  private async audit(): Promise<CheckResult> {
    let wantsRepair = false;
    const job = async (tabletRun: TabletRun): Promise<Outcome> => {
      const { record, catalogue, tablet } = tabletRun;
      this.known = {
        serial: record.serial,
        wantedDigest: catalogue.wantedFor(record.groups).digest,
      };
      await this.startMonitor(tabletRun);
      const outcome = await this.host.audit(tabletRun);
      const repairable = outcome.findings?.some((finding) => isRepairable(finding, tablet));
      wantsRepair = repairable === true && this.mayWrite(tabletRun);
      return outcome;
    };
    const { error } = await this.host.run('audit', this.target, job, (result) =>
      this.isNews(result),
    );
    return { failed: error !== undefined, wantsRepair };
  }

  private async repair(): Promise<void> {
    // Asked again, because a cable can be swapped between the audit and the repair.
    const job: TabletJob = (tabletRun) =>
      this.mayWrite(tabletRun) ? this.host.provision(tabletRun) : this.host.audit(tabletRun);
    const target = { ...this.target, serial: this.known?.serial };
    await this.host.run('provision', target, job, (result) => {
      if (result.status === 'provisioned') this.isNews({ ...result, status: 'in-sync' });
      return true;
    });
  }

  private mayWrite({ record }: TabletRun): boolean {
    const { fix, enrol } = this.host.policy;
    return enrol || (fix && record.enrolledAt !== null);
  }

  private async startMonitor({ station, tablet }: TabletRun): Promise<void> {
    if (this.monitor ?? this.isStopped) return;
    this.monitor = new TabletMonitor(station, tablet, () => this.schedule.storeChanged());
    await this.monitor.start();
  }

  /** Android saves its store all the time; an audit that finds the same again is not worth a line. */
  private isNews({ status, error, findings }: TabletResult): boolean {
    const lines = findings.map(({ kind, ssid, found }) => `${kind} ${ssid} ${found}`).sort();
    const news = JSON.stringify([status, error?.code, lines]);
    const isNew = news !== this.lastNews;
    this.lastNews = news;
    return isNew;
  }
}
