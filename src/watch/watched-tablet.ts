import { logDecision } from '../common/debug-log.js';
import type { ReachableTarget } from '../tablets/targets.service.js';
import { whyOnlyAudited } from '../audit/warnings.js';
import { type Limits, repairable } from '../provisioning/plan.js';
import type { RunKind, TabletResult } from '../runs/run.types.js';
import type { Outcome, TabletJob, TabletRun } from '../runs/tablet-run.js';
import type { WatchLimits } from './limits.js';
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
  provision(tabletRun: TabletRun, limits: Limits): Promise<Outcome>;
  limitsOf(tabletRun: TabletRun): WatchLimits;
  catalogueQuietMs: number;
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
  readonly schedule: WatchSchedule;
  /** As of its last audit. */
  known: { serial: string; wantedDigest: string } | undefined;
  private monitor: TabletMonitor | undefined;
  private lastNews = '';
  private isStopped = false;

  constructor(
    /** Replaced when a twin comes or goes, which changes how adb selects it. */
    public target: ReachableTarget,
    private readonly host: WatchHost,
  ) {
    const actions = { audit: () => this.audit(), repair: () => this.repair() };
    this.schedule = new WatchSchedule(actions, host.catalogueQuietMs);
  }

  /** Call with what the tablet should hold, whenever that may have changed. */
  noteWanted(serial: string, wantedDigest: string): void {
    if (this.known && this.known.wantedDigest !== wantedDigest) this.schedule.wantedChanged();
    this.known = { serial, wantedDigest };
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.monitor?.stop();
    await this.schedule.stop();
  }

  private async audit(): Promise<CheckResult> {
    let wantsRepair = false;
    const job = async (tabletRun: TabletRun): Promise<Outcome> => {
      const { record, catalogue } = tabletRun;
      this.noteWanted(record.serial, catalogue.wantedFor(record.groups).digest);
      await this.startMonitor(tabletRun);
      const outcome = await this.host.audit(tabletRun);
      const toRepair = repairable(
        tabletRun.tablet,
        outcome.findings ?? [],
        this.host.limitsOf(tabletRun),
      );
      wantsRepair = toRepair.length > 0 && this.mayWrite(tabletRun);
      logDecision('watch', { tablet: record.serial, repairable: toRepair.length, wantsRepair });
      return outcome;
    };
    const { error } = await this.host.run('audit', this.target, job, (result) =>
      this.isNews(result),
    );
    return { failed: error !== undefined, wantsRepair };
  }

  private async repair(): Promise<number | undefined> {
    let limits: WatchLimits | undefined;
    const job: TabletJob = (tabletRun) => {
      // Asked again, because a cable can be swapped between the audit and the repair.
      if (!this.mayWrite(tabletRun)) return this.host.audit(tabletRun);
      limits = this.host.limitsOf(tabletRun);
      return this.host.provision(tabletRun, limits);
    };
    const target = { ...this.target, serial: this.known?.serial };
    await this.host.run('provision', target, job, (result) => {
      if (result.status === 'provisioned') this.isNews({ ...result, status: 'in-sync' });
      return true;
    });
    return limits?.heldBackMs;
  }

  private mayWrite({ tablet, state }: TabletRun): boolean {
    const { fix, enrol } = this.host.policy;
    const { lifecycle, enrolledAt } = state.current;
    if (lifecycle !== 'active' || whyOnlyAudited(tablet)) return false;
    return enrol || (fix && enrolledAt !== null);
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
