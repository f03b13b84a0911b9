import { Injectable } from '@nestjs/common';
import { Settings } from '../common/settings.js';
import { type Selection, TargetsService } from '../tablets/targets.service.js';
import { conclusion, observation } from '../audit/conclusion.js';
import { DriftService } from '../audit/drift.service.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import { announced } from './announce.js';
import { chooseMethod } from './choose-method.js';
import { LiveMethodService } from './live/live-method.service.js';
import { planWarnings } from './plan-warnings.js';
import { countChanges, type Limits, managedOnceDone, type Plan, planFor } from './plan.js';
import { refusePruningAll, refuseUnsafeWrite, refuseWithoutRoot } from './refusals.js';
import { StoreMethodService } from './store/store-method.service.js';
import type { WriteMethod } from './write-method.js';

@Injectable()
export class ProvisionService {
  constructor(
    private readonly settings: Settings,
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly drift: DriftService,
    private readonly store: StoreMethodService,
    private readonly live: LiveMethodService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'provision', options, actor }, targets, (tabletRun) =>
      this.provision(tabletRun),
    );
  }

  /** The manual's steps for a probed tablet: read, plan, and write by one of the two methods. */
  async provision(tabletRun: TabletRun, limits?: Limits): Promise<Outcome> {
    const { tablet, report, run } = tabletRun;
    const { dryRun, prune = false } = run.order.options;
    refuseWithoutRoot(tabletRun);
    if (prune) refusePruningAll(tabletRun);

    const inspection = await this.drift.inspect(tabletRun, {
      strict: prune,
      space: true,
      offer: true,
    });

    const plan = planFor(tabletRun, inspection, limits);
    const choice = chooseMethod(tabletRun, plan);
    const { method, restart } = choice;
    report.plan({ changes: countChanges(plan.edit), method, restart });
    for (const warning of planWarnings(tabletRun, plan, choice)) report.warn(warning);
    if (plan.work === 'write') refuseUnsafeWrite(tablet, plan.snapshot);
    if (dryRun)
      return leaveAlone(tabletRun, plan, plan.work === 'none' ? 'unchanged' : 'would-change');
    tabletRun.learnt.withoutRoot = tablet.root === null;
    if (plan.work === 'none') return confirm(tabletRun, plan, 'unchanged');

    const heldBack = restart?.of === 'android' && limits?.refuseRestart();
    if (heldBack) {
      report.warn(heldBack);
      return leaveAlone(tabletRun, plan, 'drifted');
    }
    const write = (): Promise<Outcome> => carryOut(this[method], tabletRun, plan);
    return this.settings.broadcast ? announced(tabletRun, write) : write();
  }
}

async function carryOut(method: WriteMethod, tabletRun: TabletRun, plan: Plan): Promise<Outcome> {
  if (plan.work === 'write') return method.write(tabletRun, plan);
  await method.finish(tabletRun, plan);
  // The radio was read before it was put back.
  const findings = plan.findings.filter(({ kind }) => kind !== 'interrupted' && kind !== 'radio');
  const { update, ...outcome } = confirm(tabletRun, { ...plan, findings }, 'provisioned');
  return { ...outcome, update: { ...update, unfinished: null } };
}

function leaveAlone(tabletRun: TabletRun, { findings }: Plan, status: Outcome['status']): Outcome {
  // What `--prune` would remove has not become drift by being planned.
  const lasting = findings.map((one) =>
    one.kind === 'unmanaged' ? { ...one, drift: false } : one,
  );
  return { status, findings, update: observation(tabletRun, lasting) };
}

/** For a tablet that holds what it should. */
function confirm(tabletRun: TabletRun, { findings }: Plan, status: Outcome['status']): Outcome {
  const update = {
    ...conclusion(tabletRun, findings),
    managed: managedOnceDone(tabletRun, findings),
    enrolledAt: tabletRun.record.enrolledAt ?? new Date(),
  };
  return { status: update.status === 'unconfirmed' ? 'written' : status, findings, update };
}
