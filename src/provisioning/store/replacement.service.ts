import { Injectable } from '@nestjs/common';
import type { RadioState } from '../../android/radio.js';
import { reboot } from '../../android/replace/reboot.js';
import type { Snapshot } from '../../android/snapshot.js';
import { StoreWriter } from '../../android/replace/store-writer.js';
import { type Failure, toFailure, WifleetError } from '../../common/errors.js';
import type { Managed } from '../../devices/tablet-record.js';
import type { TabletUpdate } from '../../devices/tablets.repository.js';
import type { Ssid } from '../../wifi/ssid.js';
import { BackupsService } from '../backups.service.js';
import { JournalService } from '../journal.service.js';
import { verify, type Check, holdsBackup, type Verification } from '../verification.js';
import type { Outcome, TabletRun } from '../../runs/tablet-run.js';

/** What to put in place of the store that was read from a quiet tablet. */
export interface Replacement {
  /** `null` when the file is right, and Android only has to load it. */
  bytes: Buffer | null;
  /** What Android had loaded of the old store. */
  loadedBefore: Ssid[];
  /** What may be ours on the tablet if the run is cut short: the old and the new together. */
  managedMeanwhile: Managed;
  check: Check;
  /** The outcome, once the check is content. */
  succeed(snapshot: Snapshot): Outcome | Promise<Outcome>;
}

/** Steps 3 to 7, which provisioning and rollback share. */
@Injectable()
export class ReplacementService {
  constructor(
    private readonly journal: JournalService,
    private readonly backups: BackupsService,
  ) {}

  async replace(
    tabletRun: TabletRun,
    radio: RadioState | null,
    replace: (baseline: Buffer) => Promise<Replacement>,
  ): Promise<Outcome> {
    const { tablet, record, report, run } = tabletRun;
    tabletRun.commit();
    const unfinished = await this.journal.begin(tabletRun, radio);
    const writer = new StoreWriter(tablet, tablet.inRecovery ? null : unfinished.radio);
    let backupId: string | undefined;
    let outcome: Outcome;
    try {
      report.step('quiet');
      const baseline = await writer.quiet();

      report.step('backup');
      const next = await replace(baseline);
      const { bytes } = next;
      if (bytes) {
        const content = { bytes: baseline, managed: record.managed, loaded: next.loadedBefore };
        backupId = await this.journal.backUp(tabletRun, unfinished, content, next.managedMeanwhile);
        await report.push(bytes.length, (onProgress) => writer.push(bytes, onProgress));
      }

      const verification = await this.install(
        tabletRun,
        writer,
        next.check,
        run.order.options.reboot === true,
      );
      outcome = verification.problem
        ? await this.putBack(tabletRun, writer, verification, unfinished.backupId)
        : await next.succeed(verification.snapshot);
    } catch (error) {
      const isAsFound = await this.leave(tabletRun, writer).then(
        () => true,
        () => false,
      );
      if (isAsFound && !writer.mayHaveWritten) await this.journal.abandon(tabletRun, backupId);
      throw isAsFound ? error : leftQuiet(error);
    }
    await this.leave(tabletRun, writer);
    return { ...outcome, update: { ...outcome.update, ...closedJournal(tabletRun) } };
  }

  private async install(
    tabletRun: TabletRun,
    writer: StoreWriter,
    check: Check,
    byReboot: boolean,
  ): Promise<Verification> {
    const { tablet, station, report } = tabletRun;
    const reboots = byReboot && !tablet.inRecovery;
    report.step('install');
    const snapshot = await writer.installAndStart(reboots, () => {
      if (!tablet.inRecovery) report.step('start');
    });
    if (reboots) {
      report.step('reboot');
      await reboot(tablet, station);
    }
    report.step('verify');
    return verify(tablet, reboots ? undefined : snapshot, check);
  }

  private async putBack(
    tabletRun: TabletRun,
    writer: StoreWriter,
    failed: Verification,
    backupId: string | undefined,
  ): Promise<Outcome> {
    const { tablet, report } = tabletRun;
    const cause = `Verification failed: ${failed.problem}.`;
    if (backupId === undefined)
      return failure(
        'failed',
        `${cause} Nothing was written. Restart the tablet and run this again.`,
      );

    report.step('roll-back');
    const backup = await this.backups.get(backupId);
    await writer.quiet();
    await writer.push(backup.bytes, () => undefined);
    // A framework that `start` did not bring back must not be left down.
    const staysDown = !failed.snapshot.loaded && !tablet.store.owner.needsRadio;
    const { problem } = await this.install(
      tabletRun,
      writer,
      holdsBackup(tablet, backup),
      staysDown,
    );
    if (problem) {
      const message = `${cause} The backup was written back, but ${problem}. Restart the tablet, then audit it.`;
      throw new WifleetError('ROLLBACK_FAILED', message);
    }
    const cure = `Try again with a restart (--reboot)${staysDown ? '' : ', or give it fewer networks with a group'}.`;
    return failure('rolled-back', `${cause} The tablet has its old networks back. ${cure}`, {
      managed: backup.managed,
    });
  }

  private async leave({ report }: TabletRun, writer: StoreWriter): Promise<void> {
    if (writer.isAsFound) return;
    report.step('restore');
    await writer.leaveAsFound();
  }
}

function leftQuiet(error: unknown): WifleetError {
  const { code, message } = toFailure(error);
  return new WifleetError(
    code,
    `${message} If its Wi-Fi or Android was left stopped, it starts again by itself in about a minute.`,
  );
}

function failure(
  status: 'failed' | 'rolled-back',
  message: string,
  update: TabletUpdate = {},
): Outcome {
  const error: Failure = { code: 'VERIFICATION_FAILED', message };
  return { status, error, update: { ...update, status: 'failed', error } };
}

/** Recovery cannot restore the radio of an interrupted run, so that entry stays open. */
function closedJournal({ tablet, record }: TabletRun): TabletUpdate {
  return { unfinished: tablet.inRecovery && record.unfinished?.radio ? record.unfinished : null };
}
