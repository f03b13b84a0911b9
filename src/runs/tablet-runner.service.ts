import { Injectable } from '@nestjs/common';
import { type Attachment, stateProblem } from '../adb/attachment.js';
import type { AdbLink } from '../adb/link.js';
import { RequestLog } from '../adb/request-log.js';
import type { Probe } from '../android/probe.js';
import { AndroidTablet } from '../android/tablet.js';
import {
  type ErrorCode,
  type Failure,
  hasCode,
  toFailure,
  WifleetError,
} from '../common/errors.js';
import { Settings } from '../common/settings.js';
import { Database, type Transaction } from '../database/database.js';
import { IdentityService, serialNotUnique } from '../tablets/identity/identity.service.js';
import { type Lease, LeasesService } from '../tablets/leases.service.js';
import { PresenceService } from '../tablets/identity/presence.service.js';
import { withProbedTablet } from '../tablets/reach.js';
import type { FailedRun, TabletFacts } from '../tablets/tablet-record.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import type { ReachableTarget } from '../tablets/targets.service.js';
import { type Catalogue, NOTHING_WANTED } from '../networks/catalogue.js';
import { StateKeeper } from '../tablets/state/state-keeper.js';
import { nextStanding } from '../tablets/state/tablet-state.js';
import type { ActiveRun } from './active-run.js';
import type { TabletReport } from './tablet-report.js';
import type { Outcome, TabletJob } from './tablet-run.js';

/** One tablet's part of a run, before it has been probed. */
export interface TabletOrder {
  run: ActiveRun;
  target: ReachableTarget;
  report: TabletReport;
  catalogue: Promise<Catalogue>;
  job: TabletJob;
}

export interface TabletEnding {
  outcome: Outcome;
  /** Still held, so that the outcome is stored before another run can start. */
  lease?: Lease;
  /** Stores what the run has learnt about the tablet. */
  saveTablet?: (tx: Transaction) => Promise<void>;
}

/** What lasts from one attempt to the next. */
interface Attempts {
  attachment: Attachment;
  lease?: Lease;
  state?: StateKeeper;
  canCancel: boolean;
  abort: AbortController;
  observed: TabletFacts;
}

/** These say something about the request, not about the tablet. */
const NOT_THE_TABLETS_FAULT: ErrorCode[] = [
  'CANCELLED',
  'TABLET_BUSY',
  'NOT_FOUND',
  'CONFLICT',
  'NOT_ATTACHED',
  'SERIAL_NOT_UNIQUE',
  'BACKUP_INCOMPATIBLE',
  'ROOT_NEEDED',
  'STALE_PREVIEW',
  'TABLET_RETIRED',
  'TABLET_LOST',
];

/** Step 1 of every run: probe a tablet, take its lease, and retry its job after a brief fault. */
@Injectable()
export class TabletRunnerService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly identity: IdentityService,
    private readonly leases: LeasesService,
    private readonly presence: PresenceService,
    private readonly tablets: TabletsRepository,
  ) {}

  /** Never throws: one tablet's failure is its result, and no other's. */
  async run(order: TabletOrder): Promise<TabletEnding> {
    const { run, target, report } = order;
    const abort = new AbortController();
    const attempts: Attempts = {
      attachment: target.attachment,
      canCancel: true,
      abort,
      observed: {},
    };
    const log = new RequestLog();
    const onCancel = (): void => {
      if (attempts.canCancel) abort.abort(run.cancelled.reason);
    };
    run.cancelled.addEventListener('abort', onCancel);
    if (run.cancelled.aborted) onCancel();
    const onStep = (step: 'probe' | 'reconnect'): void => {
      abort.signal.throwIfAborted();
      report.step(step);
    };
    const reaching = {
      ...target,
      deadlines: this.settings.deadlines,
      signal: abort.signal,
      log,
      onStep,
    };

    const outcome = await withProbedTablet(reaching, (link, probe) =>
      this.attempt(order, attempts, link, probe),
    ).catch((thrown: unknown): Outcome => ({ status: 'failed', error: toFailure(thrown) }));

    run.cancelled.removeEventListener('abort', onCancel);
    const saveTablet = (tx: Transaction): Promise<void> =>
      this.save(order, attempts, outcome.error, log, tx);
    return { outcome, lease: attempts.lease, saveTablet };
  }

  private async save(
    order: TabletOrder,
    attempts: Attempts,
    error: Failure | undefined,
    log: RequestLog,
    tx: Transaction,
  ): Promise<void> {
    const { state, observed, lease } = attempts;
    // The tablet is another run's by now.
    if (lease?.lost.aborted) return;
    // A plan changes no state.
    if (order.run.order.options.dryRun) return state?.close(observed, tx);
    if (!error) return state?.close({ ...observed, checkedAt: new Date() }, tx);
    if (!isTabletsFault(error, attempts)) return state?.close(observed, tx);

    const failedRun = describeFailedRun(order, error, log);
    const facts = { ...observed, checkedAt: new Date(), failedRun };
    const event = { type: 'failed', error } as const;
    state?.note(event);
    if (state) return state.close(facts, tx);
    const { serial } = order.report.result;
    const [before] = await this.tablets.list({ serial }, tx);
    if (before)
      await this.tablets.update(serial, facts, tx, { before, after: nextStanding(before, event) });
  }

  private async attempt(
    order: TabletOrder,
    attempts: Attempts,
    link: AdbLink,
    probe: Probe,
  ): Promise<Outcome> {
    const { run, target, report, job } = order;
    const { abort, observed } = attempts;
    attempts.attachment = link.attachment;
    const serial = await this.identify(order, attempts, probe);
    if (!attempts.lease) {
      const lease = await this.leases.acquire(serial, abort.signal, () => report.step('wait'));
      lease.lost.addEventListener('abort', () => abort.abort(lease.lost.reason));
      attempts.lease = lease;
    }
    const { record, state: stored } = await this.tablets.get(serial);
    const state = (attempts.state ??= new StateKeeper(this.database, this.tablets, serial, stored));
    report.identify(record);
    if (!probe.inRecovery && !probe.build.awaitsPin) {
      observed.root = probe.root instanceof WifleetError ? 'none' : probe.root;
    }

    // One that we have had root on has backups, and only needs its grant again.
    const hasHadRoot = state.current.enrolledAt !== null && !hasCode(probe.root, 'ROOT_MISSING');
    const withoutRoot =
      record.withoutRoot === true || (run.order.options.withoutRoot === true && !hasHadRoot);
    const catalogue = await order.catalogue;
    const isRetired = state.current.lifecycle === 'retired';
    return job({
      run,
      station: target.station,
      tablet: new AndroidTablet(link, probe, this.settings.deadlines, { withoutRoot }),
      record,
      state,
      catalogue,
      wanted: isRetired ? NOTHING_WANTED : catalogue.wantedFor(record.groups),
      report,
      observed,
      disableCancel: () => {
        abort.signal.throwIfAborted();
        attempts.canCancel = false;
      },
    });
  }

  private async identify(
    { run, target }: TabletOrder,
    { attachment, lease }: Attempts,
    probe: Probe,
  ): Promise<string> {
    this.presence.remember(target.station, attachment, probe.build);
    const serial = await this.identity
      .register({ attachment, ...probe })
      .catch((error: unknown) => {
        // Telling namesakes apart takes root, so the lack of root is the cause to name.
        throw probe.root instanceof WifleetError ? probe.root : error;
      });
    const expected = lease?.serial ?? target.serial ?? serial;
    if (serial !== expected) {
      const message = `Tablet ${serial} is now where ${expected} was. Audit all tablets, then run this again.`;
      throw new WifleetError('NOT_ATTACHED', message);
    }
    if (probe.hardwareId === null && !lease) {
      const { place } = target.attachment;
      if ((run.placesBySerial.get(serial) ?? place) !== place) throw serialNotUnique(serial);
      run.placesBySerial.set(serial, place);
    }
    return serial;
  }
}

/** A failure becomes the tablet's stored state if it is its own. adb's states show while they last. */
function isTabletsFault({ code }: Failure, { attachment, lease }: Attempts): boolean {
  const isIdentified = lease !== undefined || !attachment.sharesAddress;
  return isIdentified && !NOT_THE_TABLETS_FAULT.includes(code) && !stateProblem(attachment.state);
}

function describeFailedRun(
  { run, report }: TabletOrder,
  { code }: Failure,
  { requests }: RequestLog,
): FailedRun {
  const { steps } = report.result;
  return { kind: run.order.kind, at: new Date().toISOString(), code, steps, requests };
}
