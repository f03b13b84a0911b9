import { Injectable } from '@nestjs/common';
import { broadcast } from '../android/broadcast.js';
import { toFailure } from '../common/errors.js';
import { Settings } from '../common/settings.js';
import { type Selection, TargetsService } from '../devices/targets.service.js';
import type { Finding } from '../wifi/finding.js';
import { DriftService, type Inspection } from '../drift/drift.service.js';
import { StoreMethodService } from './store/store-method.service.js';
import { countChanges, isRepairable, planWarnings } from './plan.js';
import { refusePruningAll, refuseUnsafeWrite } from './refusals.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';

@Injectable()
export class ProvisionService {
  constructor(
    private readonly settings: Settings,
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly drift: DriftService,
    private readonly storeMethod: StoreMethodService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'provision', options, actor }, targets, (tabletRun) =>
      this.provision(tabletRun),
    );
  }

  async provision(tabletRun: TabletRun): Promise<Outcome> {
    const { tablet, report, run } = tabletRun;
    const { dryRun, prune = false } = run.order.options;
    if (prune) refusePruningAll(tabletRun);
    const { snapshot, findings, edit } = await this.drift.inspect(tabletRun, {
      strict: prune,
      space: true,
    });
    report.plan(countChanges(edit));
    for (const warning of planWarnings(tabletRun, findings)) report.warn(warning);

    const hasWork = findings.some((finding) => isRepairable(finding, tablet));
    if (hasWork) refuseUnsafeWrite(tablet, snapshot);
    if (dryRun) {
      const update = this.drift.observation(tabletRun, findings);
      return { status: hasWork ? 'would-change' : 'unchanged', findings, update };
    }
    return hasWork
      ? this.write(tabletRun, { snapshot, findings, edit })
      : this.leaveUnchanged(tabletRun, findings);
  }

  private leaveUnchanged(tabletRun: TabletRun, findings: Finding[]): Outcome {
    const update = {
      ...this.drift.conclusion(tabletRun, findings),
      managed: this.storeMethod.managedOnceDone(tabletRun),
      enrolledAt: tabletRun.record.enrolledAt ?? new Date(),
    };
    return { status: update.status === 'unconfirmed' ? 'written' : 'unchanged', findings, update };
  }

  private async write(tabletRun: TabletRun, inspection: Inspection): Promise<Outcome> {
    const { tablet, run, report } = tabletRun;
    const announce: typeof broadcast = this.settings.broadcast
      ? broadcast
      : () => Promise.resolve();
    const announceEnd = ({ status, error }: Outcome): Promise<void> =>
      announce(tablet, 'PROVISION_FINISHED', {
        run: run.id,
        result: status,
        ...(error && { error: error.code }),
        bytes: report.result.push?.bytes ?? 0,
        bytesPerSecond: report.result.push?.bytesPerSecond ?? 0,
      });

    await announce(tablet, 'PROVISION_STARTED', { run: run.id });
    try {
      const outcome = await this.storeMethod.write(tabletRun, inspection);
      await announceEnd(outcome);
      return outcome;
    } catch (error) {
      await announceEnd({ status: 'failed', error: toFailure(error) });
      throw error;
    }
  }
}
