import { Injectable } from '@nestjs/common';
import { Subject } from 'rxjs';
import { toFailure, WifleetError } from '../common/errors.js';
import type { Page } from '../common/page.js';
import { Database, type Transaction } from '../database/database.js';
import type { Target, Targets } from '../tablets/targets.service.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { WritesRepository } from '../networks/history/writes.repository.js';
import { ActiveRun, type RunOrder } from './active-run.js';
import type { RunEvent, RunSummary, RunView } from './run.types.js';
import { type RunQuery, RunsRepository } from './runs.repository.js';
import type { TabletReport } from './tablet-report.js';
import type { TabletJob } from './tablet-run.js';
import { type TabletEnding, TabletRunnerService } from './tablet-runner.service.js';

export interface StartedRun {
  run: ActiveRun;
  done: Promise<RunView>;
}

/** What a job stores beside its run. */
export interface RunHooks {
  /** In the transaction that creates the run. If it throws, no run starts. */
  onCreate?: (runId: string, tx: Transaction) => Promise<void>;
  /** After the last tablet, and before the run shows as finished. */
  onEnd?: (runId: string) => Promise<unknown>;
}

const HEARTBEAT_MS = 2000;

/** Takes a job to many tablets in parallel, and keeps the history. */
@Injectable()
export class RunsService {
  readonly events = new Subject<RunEvent>();
  private readonly active = new Map<string, StartedRun>();
  private isDraining = false;

  constructor(
    private readonly database: Database,
    private readonly catalogue: CatalogueService,
    private readonly history: RunsRepository,
    private readonly writes: WritesRepository,
    private readonly runner: TabletRunnerService,
  ) {}

  async start(
    order: RunOrder,
    targets: Targets,
    job: TabletJob,
    hooks: RunHooks = {},
  ): Promise<StartedRun> {
    if (this.isDraining)
      throw new WifleetError('CANCELLED', 'wifleet is stopping. Start it again.');
    const run = new ActiveRun(order, targets, (event) => this.events.next(event));
    await this.history.create(run, hooks.onCreate);
    this.events.next({ type: 'run', run: run.summary() });
    const started = { run, done: this.execute(run, targets.targets, job, hooks) };
    this.active.set(run.id, started);
    // Nobody awaits a run that was started over HTTP; its history shows how it ended.
    void started.done.catch(() => undefined).finally(() => this.active.delete(run.id));
    return started;
  }

  async get(id: string): Promise<RunView> {
    return this.active.get(id)?.run.view() ?? this.history.get(id);
  }

  list(query: RunQuery): Promise<Page<RunSummary>> {
    return this.history.list(query);
  }

  async cancel(id: string): Promise<RunView> {
    const run = this.active.get(id)?.run;
    if (run) run.cancel();
    else await this.history.requestCancel(id);
    return this.get(id);
  }

  /** Starts no new tablet, and waits until those in progress have come to a safe end. */
  async drain(): Promise<void> {
    this.isDraining = true;
    for (const { run } of this.active.values()) run.cancel();
    await Promise.allSettled([...this.active.values()].map(({ done }) => done));
  }

  private async execute(
    run: ActiveRun,
    targets: Target[],
    job: TabletJob,
    { onEnd }: RunHooks,
  ): Promise<RunView> {
    if (this.isDraining) run.cancel();
    // One catalogue for the whole run, decrypted while the tablets are being probed.
    const catalogue = this.catalogue.current();
    catalogue.catch(() => undefined);
    const beat = async (): Promise<void> => {
      if ((await this.history.heartbeat(run)).cancelRequested) run.cancel();
    };
    const heartbeat = setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS);
    const attend = async (target: Target, report: TabletReport): Promise<void> => {
      if ('failure' in target) {
        return this.conclude(run, report, { outcome: { status: 'failed', error: target.failure } });
      }
      const ending = await target.station.whenFree(run.order.options.concurrency, () =>
        this.runner.run({ run, target, report, catalogue, job }),
      );
      return this.conclude(run, report, ending);
    };
    await Promise.all(
      run.reports.map((report, position) => attend(targets[position] as Target, report)),
    );
    clearInterval(heartbeat);
    await onEnd?.(run.id);
    run.finishedAt = new Date();
    await this.history.finish(run);
    this.events.next({ type: 'run', run: run.summary() });
    return run.view();
  }

  private async conclude(
    run: ActiveRun,
    report: TabletReport,
    { outcome, lease, saveTablet }: TabletEnding,
  ): Promise<void> {
    const result = report.endedBy(outcome);
    try {
      await this.database.transaction(async (tx) => {
        await saveTablet?.(tx);
        if (outcome.changed)
          await this.writes.record(
            { runId: run.id, serial: result.serial, ...outcome.changed },
            tx,
          );
        await this.history.saveResult(run.id, result, tx);
        await lease?.release(tx);
      });
      report.finish(result);
    } catch (error) {
      report.finish(report.endedBy({ status: 'failed', error: toFailure(error) }));
      await lease?.release().catch(() => undefined);
    }
  }
}
