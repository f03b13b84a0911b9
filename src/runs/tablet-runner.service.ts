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
import { IdentityService, serialNotUnique } from '../tablets/identity/identity.service.js';
import { type Lease, LeasesService } from '../tablets/leases.service.js';
import { PresenceService } from '../tablets/identity/presence.service.js';
import { withProbedTablet } from '../tablets/reach.js';
import type { FailedRun } from '../tablets/tablet-record.js';
import { TabletsRepository, type TabletUpdate } from '../tablets/tablets.repository.js';
import type { ReachableTarget } from '../tablets/targets.service.js';
import type { Catalogue } from '../networks/catalogue.js';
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
}

/** What lasts from one attempt to the next. */
interface Attempts {
  attachment: Attachment;
  lease?: Lease;
  isCommitted: boolean;
  abort: AbortController;
  /** Stored with any outcome that says something about the tablet. */
  learnt: TabletUpdate;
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
];

/** Step 1 of every run: probe a tablet, take its lease, and retry its job after a brief fault. */
@Injectable()
export class TabletRunnerService {
  constructor(
    private readonly settings: Settings,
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
      isCommitted: false,
      abort,
      learnt: {},
    };
    const log = new RequestLog();
    const onCancel = (): void => {
      if (!attempts.isCommitted) abort.abort(run.cancelled.reason);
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
    ).catch((thrown: unknown) => failedBy(toFailure(thrown), attempts));

    run.cancelled.removeEventListener('abort', onCancel);
    const failedRun =
      outcome.error && !run.order.options.dryRun
        ? describeFailedRun(order, outcome.error, log)
        : undefined;
    const update = outcome.update && { ...attempts.learnt, ...outcome.update, failedRun };
    return { outcome: { ...outcome, update }, lease: attempts.lease };
  }

  private async attempt(
    order: TabletOrder,
    attempts: Attempts,
    link: AdbLink,
    probe: Probe,
  ): Promise<Outcome> {
    const { run, target, report, job } = order;
    const { abort, learnt } = attempts;
    attempts.attachment = link.attachment;
    const serial = await this.identify(order, attempts, probe);
    if (!attempts.lease) {
      const lease = await this.leases.acquire(serial, abort.signal, () => report.step('wait'));
      lease.lost.addEventListener('abort', () => abort.abort(lease.lost.reason));
      attempts.lease = lease;
    }
    const record = await this.tablets.get(serial);
    report.identify(record);
    if (!probe.inRecovery && !probe.build.awaitsPin) {
      learnt.root = probe.root instanceof WifleetError ? 'none' : probe.root;
    }

    // One that we have had root on has backups, and only needs its grant again.
    const hasHadRoot = record.enrolledAt !== null && !hasCode(probe.root, 'ROOT_MISSING');
    const withoutRoot =
      record.withoutRoot === true || (run.order.options.withoutRoot === true && !hasHadRoot);
    return job({
      run,
      station: target.station,
      tablet: new AndroidTablet(link, probe, this.settings.deadlines, { withoutRoot }),
      record,
      catalogue: await order.catalogue,
      report,
      learnt,
      commit: () => {
        abort.signal.throwIfAborted();
        attempts.isCommitted = true;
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
function failedBy(error: Failure, { attachment, lease }: Attempts): Outcome {
  const isIdentified = lease !== undefined || !attachment.sharesAddress;
  const isItsOwn =
    isIdentified && !NOT_THE_TABLETS_FAULT.includes(error.code) && !stateProblem(attachment.state);
  return { status: 'failed', error, update: isItsOwn ? { status: 'failed', error } : undefined };
}

function describeFailedRun(
  { run, report }: TabletOrder,
  { code }: Failure,
  { requests }: RequestLog,
): FailedRun {
  const { steps } = report.result;
  return { kind: run.order.kind, at: new Date().toISOString(), code, steps, requests };
}
