import { Injectable } from '@nestjs/common';
import { ActivityService } from '../networks/activity.service.js';
import { NOTHING_WANTED } from '../networks/catalogue.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import { historyLabel } from '../tablets/describe-edit.js';
import { type Selection, TargetsService } from '../tablets/targets.service.js';
import { type Binding, PlanPreviewsService } from './plan-previews.service.js';
import { ProvisionService } from './provision.service.js';
import { whyOutOfService } from './refusals.js';

/** Retiring is a provisioning with no wanted network, which also removes every listed one. */
@Injectable()
export class RetireService {
  constructor(
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly previews: PlanPreviewsService,
    private readonly provisioning: ProvisionService,
    private readonly activity: ActivityService,
  ) {}

  async start(
    selection: Selection,
    { previewId, ...options }: RunOptions & { previewId?: string },
    actor: string,
  ): Promise<StartedRun> {
    const order = { kind: 'retire', options, actor } as const;
    const binding = await this.previews.bind(order, previewId);
    const targets = await this.targets.resolve(selection);
    return this.runs.start(order, targets, (tabletRun) => this.retire(tabletRun, binding), binding);
  }

  private async retire(tabletRun: TabletRun, { onPlan }: Binding): Promise<Outcome> {
    const { tablet, record, state, run } = tabletRun;
    const refusal = state.current.lifecycle === 'lost' && whyOutOfService(tabletRun);
    if (refusal) throw refusal;

    const withOldConf = tablet.over(tablet.link, { withOldConf: true });
    const outcome = await this.provisioning.provision(
      { ...tabletRun, tablet: withOldConf, wanted: NOTHING_WANTED },
      { scope: 'listed', onPlan },
    );
    if (outcome.error || run.order.options.dryRun) return outcome;

    const label = historyLabel(record.serial, record.name);
    const entry = {
      actor: run.order.actor,
      action: 'retire',
      summary: `Retired ${label}`,
    } as const;
    await state.save({ type: 'retired' }, (tx) => this.activity.record(entry, tx));
    return outcome;
  }
}
