import { Injectable } from '@nestjs/common';
import type { NewFiles } from '../../android/store-writer/delivery.js';
import { StoreWriter } from '../../android/store-writer/store-writer.js';
import type { Snapshot } from '../../android/read/snapshot.js';
import type { StoreFiles } from '../../android/read/store-files.js';
import { hasCode, toFailure, WifleetError } from '../../common/errors.js';
import type { Managed } from '../../tablets/tablet-record.js';
import type { Outcome, TabletRun } from '../../runs/tablet-run.js';
import type { Ssid } from '../../wifi/ssid.js';
import { BackupsService } from '../backups.service.js';
import { type Expectation, holdsBackup } from '../checks.js';
import { closedJournal, JournalService } from '../journal.service.js';
import { notVerified, type Verification } from '../verification.js';
import { StoreSteps } from './store-steps.js';

/** What to put in place of the store that was read from a quiet tablet. */
export interface Replacement extends Expectation {
  /** `null` when the files are right, and Android only has to load them. */
  files: NewFiles | null;
  /** Written if Android does not load `files`. */
  secondTry?: { render(): Promise<NewFiles>; onSuccess(): Promise<void> };
  /** What Android had loaded of the old store. */
  loadedBefore: Ssid[];
  isAccepted?: boolean;
  lifted?: Managed;
}

export interface ReplacementOrder {
  before: Snapshot;
  draft: (baseline: StoreFiles) => Promise<Replacement>;
  /** Awaited before Android is stopped. */
  onRestart?: () => Promise<void> | undefined;
}

/** Replaces a tablet's store, for a provisioning or a rollback. */
@Injectable()
export class ReplacementService {
  constructor(
    private readonly journal: JournalService,
    private readonly backups: BackupsService,
  ) {}

  /** The store method's steps, in the manual's order. */
  async replace(
    tabletRun: TabletRun,
    { before, draft, onRestart }: ReplacementOrder,
  ): Promise<Outcome> {
    const { tablet, record, report, run } = tabletRun;
    const reboots = run.order.options.reboot === true;
    tabletRun.commit();
    const unfinished = await this.journal.begin(tabletRun, before.radio);
    const writer = new StoreWriter(tablet, tablet.inRecovery ? null : unfinished.radio);
    const steps = new StoreSteps(tabletRun, writer, before, onRestart);
    let backupId: string | undefined;
    let outcome: Outcome;
    try {
      report.step('quiet');
      const baseline = await steps.quiet();

      report.step('backup');
      const next = await draft(baseline);
      if (next.files) {
        const content = {
          ...baseline,
          managed: record.managed,
          loaded: next.loadedBefore,
          isAccepted: next.isAccepted === true,
        };
        backupId = await this.journal.backUp(tabletRun, unfinished, content, next);
        await steps.push(next.files);
      }

      let verification = await steps.installAndVerify(next.check, reboots);

      if (verification.problem && verification.snapshot.loaded && next.secondTry) {
        report.step('quiet');
        await steps.quiet();
        await steps.push(await next.secondTry.render());
        verification = await steps.installAndVerify(next.check, reboots);
        if (!verification.problem) await next.secondTry.onSuccess();
      }

      outcome = verification.problem
        ? await this.putBack(tabletRun, steps, verification, unfinished.backupId)
        : await next.succeed(verification.snapshot);
    } catch (error) {
      throw await this.giveUp(tabletRun, steps, backupId, error);
    }
    await steps.leaveAsFound();
    return { ...outcome, update: { ...outcome.update, ...closedJournal(tabletRun) } };
  }

  private async putBack(
    { tablet, record, report }: TabletRun,
    steps: StoreSteps,
    { problem, snapshot }: Verification,
    backupId: string | undefined,
  ): Promise<Outcome> {
    if (backupId === undefined) {
      return notVerified(
        'failed',
        problem,
        'Nothing was written. Restart the tablet and run this again.',
      );
    }
    report.step('roll-back');
    const backup = await this.backups.get(backupId);
    await steps.quiet();
    await steps.pushBack(backup);
    // A framework that `start` did not bring back must not be left down.
    const staysDown = snapshot.list === 'silent' && !tablet.store.owner.needsRadio;
    const restored = await steps.installAndVerify(holdsBackup(tablet, backup), staysDown);
    if (restored.problem) {
      const message = `Verification failed: ${problem}. The backup was written back, but ${restored.problem}. Restart the tablet, then audit it.`;
      throw new WifleetError('ROLLBACK_FAILED', message);
    }
    const cure = `Try again with a restart (--reboot)${staysDown ? '' : ', or give it fewer networks with a group'}.`;
    return notVerified('rolled-back', problem, `The tablet has its old networks back. ${cure}`, {
      managed: backup.managed,
      syncedDigest: record.syncedDigest,
    });
  }

  /** Leaves the tablet as it was found, if it can still be reached, and gives the error to report. */
  private async giveUp(
    tabletRun: TabletRun,
    steps: StoreSteps,
    backupId: string | undefined,
    error: unknown,
  ): Promise<unknown> {
    if (hasCode(error, 'NEEDS_PIN')) return error;
    try {
      await steps.leaveAsFound();
    } catch {
      const { code, message } = toFailure(error);
      const comfort =
        'If its Wi-Fi or Android was left stopped, it starts again by itself in about a minute.';
      return new WifleetError(code, `${message} ${comfort}`);
    }
    if (!steps.writer.mayHaveWritten) await this.journal.abandon(tabletRun, backupId);
    return error;
  }
}
