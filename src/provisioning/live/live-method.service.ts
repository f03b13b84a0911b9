import { Injectable } from '@nestjs/common';
import { LiveWriter } from '../../android/live-writer/live-writer.js';
import { hasCode } from '../../common/errors.js';
import type { Managed, Unfinished } from '../../tablets/tablet-record.js';
import { DriftService } from '../../audit/drift.service.js';
import type { Outcome, TabletRun } from '../../runs/tablet-run.js';
import { ssidLabel } from '../../wifi/ssid.js';
import { BackupsService } from '../backups.service.js';
import { holdsBackup, holdsEdit, isAccepted, loadedSsids } from '../checks.js';
import { JournalService } from '../journal.service.js';
import { liftedBy, managedInEither, managedOnceDone, type Plan } from '../plan.js';
import { ReplacementService } from '../store/replacement.service.js';
import { notVerified, type Verification } from '../verification.js';
import type { WriteMethod } from '../write-method.js';
import { isUntouched } from './live-checks.js';
import { LiveSteps, type LiveVerification } from './live-steps.js';

/** Asks a running Android to make each change, so that nothing restarts. */
@Injectable()
export class LiveMethodService implements WriteMethod {
  constructor(
    private readonly drift: DriftService,
    private readonly journal: JournalService,
    private readonly backups: BackupsService,
    private readonly replacement: ReplacementService,
  ) {}

  /** The live method's steps, in the manual's order. */
  async write(tabletRun: TabletRun, plan: Plan): Promise<Outcome> {
    const steps = new LiveSteps(tabletRun, plan);
    const expected = holdsEdit(this.drift, tabletRun, plan);
    tabletRun.commit();
    const unfinished = await this.journal.begin(tabletRun, null);

    const meanwhile = expected.managedMeanwhile;
    const backupId = await this.backUp(tabletRun, plan, unfinished, meanwhile);
    let verification: LiveVerification;
    try {
      await steps.push();
      const applied = await steps.apply();
      verification = await steps.verify(applied, expected.check);
    } catch (error) {
      if (!hasCode(error, 'CONNECTION_LOST')) await steps.writer.tidy().catch(() => undefined);
      // Once the lease is lost, the journal is another run's.
      if (!steps.writer.mayHaveApplied && !hasCode(error, 'TABLET_BUSY'))
        await this.journal.abandon(tabletRun, backupId);
      throw error;
    }

    let outcome: Outcome;
    if (!verification.problem) outcome = await expected.succeed(verification.snapshot);
    else if (tabletRun.tablet.root)
      outcome = await this.putBack(tabletRun, plan, unfinished, verification, meanwhile);
    else outcome = await this.keepWhatWorked(tabletRun, plan, verification, meanwhile);
    return { ...outcome, update: { ...outcome.update, unfinished: null } };
  }

  async finish({ tablet }: TabletRun): Promise<void> {
    await new LiveWriter(tablet).tidy();
  }

  /** Without root there is nothing to back up, and only the journal is written. */
  private backUp(
    tabletRun: TabletRun,
    { snapshot, found, edit }: Plan,
    unfinished: Unfinished,
    managedMeanwhile: Managed,
  ): Promise<string | undefined> {
    const { tablet, record, report } = tabletRun;
    if (tablet.root) report.step('backup');
    const content = tablet.root && {
      bytes: snapshot.bytes,
      sideFiles: snapshot.sideFiles,
      managed: record.managed,
      loaded: loadedSsids(found, snapshot),
      isAccepted: isAccepted(found, snapshot),
    };
    return this.journal.backUp(tabletRun, unfinished, content, {
      managedMeanwhile,
      lifted: liftedBy(tabletRun, edit),
    });
  }

  /** Only the store method can bring back all of an old entry, so this restarts Android if it must. */
  private async putBack(
    tabletRun: TabletRun,
    { snapshot: before, limits }: Plan,
    unfinished: Unfinished,
    { problem, snapshot }: Verification,
    meanwhile: Managed,
  ): Promise<Outcome> {
    const { tablet, record, report } = tabletRun;
    const backup = await this.backups.get(unfinished.backupId ?? '');
    const sequel =
      'The tablet has its old networks back. Try again with a restart (--method store).';
    const rolledBack = notVerified('rolled-back', problem, sequel, {
      managed: backup.managed,
      syncedDigest: record.syncedDigest,
    });
    if (backup.bytes.equals(before.bytes) && (await isUntouched(tablet, before, snapshot)))
      return rolledBack;

    report.step('roll-back');
    return this.replacement.replace(
      { ...tabletRun, record: { ...record, unfinished, managed: meanwhile, syncedDigest: null } },
      {
        before: { ...snapshot, radio: before.radio },
        onRestart: () => limits?.countRestart(),
        draft: () =>
          Promise.resolve({
            files: backup,
            loadedBefore: backup.loaded,
            managedMeanwhile: managedInEither(backup.managed, meanwhile),
            check: holdsBackup(tablet, backup),
            succeed: () => rolledBack,
          }),
      },
    );
  }

  /** Without root there is no way back, so the next run is left only what Android did not take. */
  private async keepWhatWorked(
    tabletRun: TabletRun,
    plan: Plan,
    { problem, snapshot, unconfirmed }: LiveVerification,
    meanwhile: Managed,
  ): Promise<Outcome> {
    const marks = managedOnceDone(tabletRun, plan.findings, meanwhile);
    const { findings } = await this.drift.diff(tabletRun, snapshot, {
      managed: marks,
      strict: false,
    });
    const wrong = new Set(
      findings.filter(({ drift, kind }) => drift && kind !== 'disabled').map(({ ssid }) => ssid),
    );
    const taken = plan.edit.put
      .map(({ network }) => network.ssid)
      .filter((ssid) => !unconfirmed.includes(ssid) && !wrong.has(ssidLabel(ssid)));
    const managed = {
      ...meanwhile,
      ...Object.fromEntries(taken.map((ssid) => [ssid, marks[ssid]])),
    };
    const sequel =
      "Without root there is no backup, so the other changes stay. Check that the tablet's owner lets it change Wi-Fi networks, and run this again.";
    return notVerified('failed', problem, sequel, { managed });
  }
}
