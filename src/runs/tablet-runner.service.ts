import { Injectable } from '@nestjs/common';
import { type Attachment, stateProblem } from '../adb/attachment.js';
import { type Probe, probeTablet } from '../android/probe.js';
import { AndroidTablet } from '../android/tablet.js';
import {
  type ErrorCode,
  type Failure,
  hasCode,
  toFailure,
  WifleetError,
} from '../common/errors.js';
import { Settings } from '../common/settings.js';
import { IdentityService, serialNotUnique } from '../devices/identity.service.js';
import { type Lease, LeasesService } from '../devices/leases.service.js';
import { PresenceService } from '../devices/presence.service.js';
import { TabletsRepository } from '../devices/tablets.repository.js';
import type { ReachableTarget } from '../devices/targets.service.js';
import type { Catalogue } from '../networks/catalogue.js';
import type { ActiveRun } from './active-run.js';
import type { TabletReport } from './tablet-report.js';
import type { Outcome, TabletJob } from './tablet-run.js';

export interface Assignment {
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

interface RunnerState {
  attachment: Attachment;
  lease?: Lease;
  isCommitted: boolean;
  abort: AbortController;
}

const ATTEMPTS = 3;
const BRIEF_FAULTS: ErrorCode[] = ['CONNECTION_LOST', 'ADB_UNREACHABLE', 'OFFLINE'];
/** These say something about the request, not about the tablet. */
const NOT_THE_TABLETS_FAULT: ErrorCode[] = [
  'CANCELLED',
  'TABLET_BUSY',
  'NOT_FOUND',
  'CONFLICT',
  'NOT_ATTACHED',
  'SERIAL_NOT_UNIQUE',
  'BACKUP_INCOMPATIBLE',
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
  async run(assignment: Assignment): Promise<TabletEnding> {
    const { cancelled } = assignment.run;
    const state: RunnerState = {
      attachment: assignment.target.attachment,
      isCommitted: false,
      abort: new AbortController(),
    };
    const onCancel = (): void => {
      if (!state.isCommitted) state.abort.abort(cancelled.reason);
    };
    cancelled.addEventListener('abort', onCancel);
    try {
      cancelled.throwIfAborted();
      return { outcome: await this.withRetries(assignment, state), lease: state.lease };
    } catch (thrown) {
      const error = toFailure(thrown);
      const update = isWorthKeeping(error, state)
        ? { status: 'failed' as const, error }
        : undefined;
      return { outcome: { status: 'failed', error, update }, lease: state.lease };
    } finally {
      cancelled.removeEventListener('abort', onCancel);
    }
  }

  private async withRetries(assignment: Assignment, state: RunnerState): Promise<Outcome> {
    for (let attempt = 1; ; attempt += 1) {
      try {
        return await this.attempt(assignment, state);
      } catch (error) {
        if (attempt === ATTEMPTS || !hasCode(error, ...BRIEF_FAULTS)) throw error;
        assignment.report.step('reconnect');
        const { reconnect } = this.settings.deadlines;
        const back = await assignment.target.station.waitFor(
          state.attachment,
          reconnect,
          state.abort.signal,
        );
        if (!back) throw error;
        state.attachment = back;
      }
    }
  }

  private async attempt(assignment: Assignment, state: RunnerState): Promise<Outcome> {
    const { run, target, report, job } = assignment;
    const { station } = target;
    const { deadlines } = this.settings;
    const { signal } = state.abort;
    const problem = stateProblem(state.attachment.state);
    if (problem) throw new WifleetError(problem.code, problem.message);

    report.step('probe');
    const link = station.link(state.attachment, signal);
    const probe = await probeTablet(link, deadlines);
    const serial = await this.identify(assignment, state, probe);
    if (!state.lease) {
      const lease = await this.leases.acquire(serial, signal, () => report.step('wait'));
      lease.lost.addEventListener('abort', () => state.abort.abort(lease.lost.reason));
      state.lease = lease;
    }
    const record = await this.tablets.get(serial);
    report.identify(record);

    const catalogue = await assignment.catalogue;
    const commit = (): void => {
      signal.throwIfAborted();
      state.isCommitted = true;
    };
    const tablet = new AndroidTablet(link, probe, deadlines);
    return job({ run, station, tablet, record, catalogue, report, commit });
  }

  private async identify(
    { run, target }: Assignment,
    state: RunnerState,
    probe: Probe,
  ): Promise<string> {
    const { attachment } = state;
    this.presence.remember(target.station, attachment, probe.build);
    const serial = await this.identity
      .register({ attachment, ...probe })
      .catch((error: unknown) => {
        // Telling namesakes apart takes root, so the lack of root is the cause to name.
        throw probe.root instanceof WifleetError ? probe.root : error;
      });
    const expected = state.lease?.serial ?? target.serial ?? serial;
    if (serial !== expected) {
      const message = `Tablet ${serial} is now where ${expected} was. Audit all tablets, then run this again.`;
      throw new WifleetError('NOT_ATTACHED', message);
    }
    if (probe.hardwareId === null && !state.lease) {
      const { place } = target.attachment;
      if ((run.placesBySerial.get(serial) ?? place) !== place) throw serialNotUnique(serial);
      run.placesBySerial.set(serial, place);
    }
    return serial;
  }
}

/** Whether a failure becomes the tablet's stored state. adb's own states show while they last. */
function isWorthKeeping({ code }: Failure, { attachment, lease }: RunnerState): boolean {
  const isIdentified = lease !== undefined || !attachment.sharesAddress;
  return isIdentified && !NOT_THE_TABLETS_FAULT.includes(code) && !stateProblem(attachment.state);
}
