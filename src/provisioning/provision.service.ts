import { Injectable } from '@nestjs/common';
import { LiveWriter } from '../android/live-writer/live-writer.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { Edit, Writer } from '../android/writer.js';
import { DriftService } from '../audit/drift.service.js';
import { readingOf } from '../audit/reading.js';
import { UNCONFIRMED_FINDING } from '../audit/state-findings.js';
import { logDecision } from '../common/debug-log.js';
import { Settings } from '../common/settings.js';
import { noteJoins } from '../network-health/note-joins.js';
import { DerivedKeysService } from '../networks/derived-keys.service.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import { beliefOf } from '../tablets/state/tablet-state.js';
import { type Selection, TargetsService } from '../tablets/targets.service.js';
import type { Scope } from '../wifi/diff.js';
import { announced } from './announce.js';
import { type Change, editChange, managedAfter } from './changes.js';
import { KeyFormsRepository } from './key-forms.repository.js';
import { type Binding, PlanPreviewsService } from './plan-previews.service.js';
import { planWarnings } from './plan-warnings.js';
import { countChanges, type Limits, type Plan, planFor, withinLimits } from './plan.js';
import { refuseImpossibleOptions, refuseUnsafePlan, whyOutOfService } from './refusals.js';
import { changedBy, storeWriterFor, WriteService } from './write.service.js';

export interface ProvisionRequest extends Pick<Binding, 'onPlan'> {
  /** By default it follows the run's options. */
  scope?: Scope;
  limits?: Limits;
}

// So few keys take less time than the radio does to stop.
const KEYS_DERIVED_WHILE_STOPPED = 500;

@Injectable()
export class ProvisionService {
  constructor(
    private readonly settings: Settings,
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly previews: PlanPreviewsService,
    private readonly drift: DriftService,
    private readonly writes: WriteService,
    private readonly keys: DerivedKeysService,
    private readonly keyForms: KeyFormsRepository,
  ) {}

  async start(
    selection: Selection,
    { previewId, ...options }: RunOptions & { previewId?: string },
    actor: string,
  ): Promise<StartedRun> {
    const order = { kind: 'provision', options, actor } as const;
    const binding = await this.previews.bind(order, previewId);
    const targets = await this.targets.resolve(selection);
    const job = async (tabletRun: TabletRun): Promise<Outcome> => {
      const refusal = whyOutOfService(tabletRun);
      if (!refusal) return this.provision(tabletRun, binding);
      // A retired tablet that is on the cart to charge is no failure of the cart.
      if ('devices' in selection) throw refusal;
      tabletRun.report.warn({
        code: 'out-of-service',
        message: refusal.message,
        cure: refusal.cure,
      });
      return { status: 'unchanged' };
    };
    return this.runs.start(order, targets, job, binding);
  }

  /** The manual's steps for a probed tablet: read, plan, and write by one of the two methods. */
  async provision(tabletRun: TabletRun, request: ProvisionRequest = {}): Promise<Outcome> {
    const { tablet, record, state, report, run } = tabletRun;
    const { dryRun, prune, takeOver } = run.order.options;
    const { limits, scope = prune ? 'all' : takeOver ? 'listed' : 'managed' } = request;
    refuseImpossibleOptions(tabletRun);

    const inspection = await this.drift.inspect(tabletRun, scope, { space: true, live: true });
    const { findings } = inspection;
    // What this run is asked to remove has not become drift by being planned.
    const lasting = findings.map((one) =>
      one.kind === 'unmanaged' ? { ...one, drift: false } : one,
    );
    const reading = readingOf(
      tabletRun,
      { ...inspection, findings: lasting },
      state.current.holdings.has,
    );
    const plan = planFor(tabletRun, inspection, scope, limits);
    // A retirement reads against an empty list, which is untrue of a tablet that is then left alone.
    const isRetiring = run.order.kind === 'retire';
    if (!dryRun && !isRetiring) state.note({ type: 'read', reading });

    const { work, method, restart } = plan;
    logDecision('plan', { tablet: record.serial, work, method, restarts: restart?.of });
    report.plan({ changes: countChanges(plan.edit), method, restart });
    report.warn(...planWarnings(tabletRun, plan));
    if (work === 'write') await refuseUnsafePlan(tablet, plan);
    request.onPlan?.(tabletRun, plan);
    if (dryRun) return { status: work === 'none' ? 'unchanged' : 'would-change', findings };
    if (isRetiring) state.note({ type: 'read', reading });

    const withoutRoot = plan.snapshot.store === null;
    if (withoutRoot !== (record.withoutRoot ?? false)) await state.remember({ withoutRoot });
    if (work === 'none') {
      const managed = managedAfter(tabletRun, findings);
      state.note({ type: 'confirmed', reading, managed, at: new Date() });
      return { status: state.current.status === 'unconfirmed' ? 'written' : 'unchanged', findings };
    }
    const heldBack = restart?.of === 'android' && limits?.refuseRestart();
    if (heldBack) {
      report.warn(heldBack);
      return { status: 'drifted', findings };
    }
    const write = (): Promise<Outcome> => this.write(tabletRun, plan);
    return this.settings.broadcast ? announced(tabletRun, write) : write();
  }

  private async write(tabletRun: TabletRun, plan: Plan): Promise<Outcome> {
    const { state } = tabletRun;
    const result = await this.writes.write(tabletRun, {
      before: plan.snapshot,
      writer: await this.writerFor(tabletRun, plan),
      radio: plan.method === 'store' ? plan.snapshot.radio : null,
      changeFor: (baseline) => this.changeFor(tabletRun, plan, baseline),
      beforeRestart: () => plan.limits?.countRestart(),
    });
    if ('failure' in result) return result.failure;

    const { change, snapshot, diff, touched } = result;
    const { managed, has } = change.expected;
    if (!snapshot.loaded) diff.findings.push(UNCONFIRMED_FINDING);
    noteJoins(tabletRun, snapshot, diff, { managed, rewritten: change.rewritten });
    const reading = readingOf(tabletRun, diff, has);
    state.note({ type: 'confirmed', reading, managed, at: new Date() });
    const status = snapshot.loaded ? 'provisioned' : 'written';
    return { status, findings: diff.findings, changed: changedBy(touched, diff) };
  }

  /** Android saves its store as it stops, so the store method diffs once more. */
  private async changeFor(
    tabletRun: TabletRun,
    plan: Plan,
    baseline: Snapshot,
  ): Promise<Change<Edit>> {
    if (baseline === plan.snapshot) return editChange(this.drift, tabletRun, plan, baseline);
    const options = { belief: beliefOf(tabletRun.state.current), scope: plan.scope };
    const diff = await this.drift.diff(tabletRun, baseline, options);
    const edit = withinLimits(diff.edit, plan.limits);
    return editChange(this.drift, tabletRun, { ...diff, edit }, baseline);
  }

  private async writerFor(tabletRun: TabletRun, plan: Plan): Promise<Writer<Edit>> {
    const { tablet, wanted, report, run } = tabletRun;
    const { snapshot, method, work, limits } = plan;
    const { store } = snapshot;
    const radio = method === 'store' ? snapshot.radio : null;
    const options = { radio, reboots: run.order.options.reboot === true };
    const live = new LiveWriter(tablet, snapshot, report);
    if (work === 'finish')
      return onlyCleaningUp(
        store ? storeWriterFor(tabletRun, snapshot, store, options) : live,
        snapshot,
      );
    if (method === 'live' || !store) return live;

    // The slow work starts first, so that the tablet is stopped for as short a time as can be.
    const keys = tablet.store.holdsDerivedKeys ? this.keys.keysFor(wanted) : undefined;
    if (wanted.networks.length > KEYS_DERIVED_WHILE_STOPPED) await keys;
    // A failure shows when the writer awaits them.
    else keys?.catch(() => undefined);
    const beforeRestart = (): Promise<void> | undefined => limits?.countRestart();
    return storeWriterFor(tabletRun, snapshot, store, {
      ...options,
      beforeRestart,
      keys,
      keyForms: this.keyForms,
    });
  }
}

/** Finishing an interrupted run whose changes Android has all loaded is a write with no change. */
function onlyCleaningUp(writer: Writer<Edit>, snapshot: Snapshot): Writer<Edit> {
  return {
    method: writer.method,
    prepare: () => Promise.resolve(snapshot),
    stage: () => Promise.resolve(),
    apply: () => Promise.resolve({ snapshot }),
    cleanUp: () => writer.cleanUp(),
  };
}
