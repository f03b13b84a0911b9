import { Injectable } from '@nestjs/common';
import { broadcast } from '../android/broadcast.js';
import type { Snapshot } from '../android/snapshot.js';
import { toFailure } from '../common/errors.js';
import { Settings } from '../common/settings.js';
import { type Selection, TargetsService } from '../devices/targets.service.js';
import type { Finding } from '../wifi/finding.js';
import { InspectorService } from './inspector.service.js';
import { MergerService } from './merger.service.js';
import { countChanges, isRepairable, planWarnings } from './plan.js';
import { refusePruningAll, refuseUnsafeWrite } from './refusals.js';
import { RewriterService } from './rewriter.service.js';
import type { RunOptions } from './run.types.js';
import { RunsService, type StartedRun } from './runs.service.js';
import type { Outcome, Visit } from './visit.js';

@Injectable()
export class ProvisionService {
  constructor(
    private readonly settings: Settings,
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly inspector: InspectorService,
    private readonly merger: MergerService,
    private readonly rewriter: RewriterService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'provision', options, actor }, targets, (visit) =>
      this.provision(visit),
    );
  }

  async provision(visit: Visit): Promise<Outcome> {
    const { tablet, report, run } = visit;
    const { dryRun, prune = false } = run.order.options;
    if (prune) refusePruningAll(visit);
    const { snapshot, findings, edit } = await this.inspector.inspect(visit, {
      strict: prune,
      space: true,
    });
    report.plan(countChanges(edit));
    for (const warning of planWarnings(visit, findings)) report.warn(warning);

    const hasWork = findings.some((finding) => isRepairable(finding, tablet));
    if (hasWork) refuseUnsafeWrite(tablet, snapshot);
    if (dryRun) {
      const update = this.inspector.observation(visit, findings);
      return { status: hasWork ? 'would-change' : 'unchanged', findings, update };
    }
    return hasWork ? this.write(visit, snapshot) : this.leaveUnchanged(visit, findings);
  }

  private leaveUnchanged(visit: Visit, findings: Finding[]): Outcome {
    const update = {
      ...this.inspector.conclusion(visit, findings),
      managed: this.merger.managedOnceDone(visit),
      enrolledAt: visit.record.enrolledAt ?? new Date(),
    };
    return { status: update.status === 'unconfirmed' ? 'written' : 'unchanged', findings, update };
  }

  private async write(visit: Visit, before: Snapshot): Promise<Outcome> {
    const { tablet, run, report } = visit;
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

    await this.merger.prepare(visit);
    await announce(tablet, 'PROVISION_STARTED', { run: run.id });
    try {
      const outcome = await this.rewriter.rewrite(visit, before.radio, (baseline) =>
        this.merger.merge(visit, before, baseline),
      );
      await announceEnd(outcome);
      return outcome;
    } catch (error) {
      await announceEnd({ status: 'failed', error: toFailure(error) });
      throw error;
    }
  }
}
