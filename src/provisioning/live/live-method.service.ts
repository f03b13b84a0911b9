import { Injectable } from '@nestjs/common';
import { changeLines, changesFile } from '../../android/live/changes-file.js';
import { LiveWriter } from '../../android/live/live-writer.js';
import { hasCode } from '../../common/errors.js';
import { pauseFor } from '../../common/poll.js';
import { nameSome } from '../../common/text.js';
import type { Managed, Unfinished } from '../../devices/tablet-record.js';
import { DriftService } from '../../drift/drift.service.js';
import type { Outcome, TabletRun } from '../../runs/tablet-run.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import { BackupsService } from '../backups.service.js';
import { holdsBackup, holdsEdit, isAccepted, loadedSsids } from '../checks.js';
import { JournalService } from '../journal.service.js';
import { liftedBy, managedOnceDone, type Plan } from '../plan.js';
import { shellMayNotAdd } from '../refusals.js';
import { ReplacementService } from '../store/replacement.service.js';
import { type Check, notVerified, type Verification, verify } from '../verification.js';
import type { WriteMethod } from '../write-method.js';
import { confirmSaves } from './confirm-saves.js';
import { liveChanges } from './live-changes.js';
import { isUntouched, whatWasNotKept } from './live-checks.js';

const BUFFERS_SAVES_SINCE_API = 35;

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
    const { tablet, record, report } = tabletRun;
    const { snapshot: before, found, edit } = plan;
    const { offer } = before;
    if (!offer) throw shellMayNotAdd(tablet);
    const { changes } = liveChanges(tablet, plan, offer);
    const expected = holdsEdit(
      this.drift,
      tabletRun,
      plan,
      (ssid) => before.loaded?.has(ssid) === true,
    );
    const writer = new LiveWriter(tablet);
    tabletRun.commit();
    const unfinished = await this.journal.begin(tabletRun, null);

    if (tablet.root) report.step('backup');
    const content = {
      bytes: before.bytes,
      sideFiles: before.sideFiles,
      managed: record.managed,
      loaded: loadedSsids(found, before),
      isAccepted: isAccepted(found, before),
    };
    const backupId = await this.journal.backUp(tabletRun, unfinished, tablet.root && content, {
      ...expected,
      lifted: liftedBy(tabletRun, edit),
    });

    let verification: Verification;
    let unconfirmed: Ssid[] = [];
    try {
      const file = changesFile(changeLines(changes));
      await writer.prepare();
      await report.push(file.length, (onProgress) => writer.push(file, onProgress));

      let started = 0;
      report.applied(0, changes.length);
      const applied = await writer.apply(offer, changes.length, () =>
        report.applied((started += 1), changes.length),
      );

      report.step('verify');
      let first = applied.snapshot;
      if (!tablet.root)
        ({ snapshot: first, unconfirmed } = await confirmSaves(
          tablet,
          writer,
          offer,
          changes,
          applied,
        ));
      const check: Check = async (snapshot) =>
        (await expected.check(snapshot)) ?? whatWasNotKept(tablet, changes, before, snapshot);
      const { bufferedSave, settledList } = tablet.deadlines;
      verification = await verify(tablet, {
        check,
        first,
        before,
        extras: { offer: !tablet.root },
        startMs: settledList,
        settleMs: tablet.root ? bufferedSave : settledList,
      });
      if (unconfirmed.length > 0)
        verification.problem ??= `Android did not confirm the password of ${nameSome(unconfirmed.map(ssidLabel))}`;
    } catch (error) {
      if (!hasCode(error, 'CONNECTION_LOST')) await writer.tidy().catch(() => undefined);
      if (!writer.mayHaveApplied) await this.journal.abandon(tabletRun, backupId);
      throw error;
    }

    // Without root the store cannot be watched, and a tablet that lost power now would lose the change.
    if (!tablet.root && tablet.api >= BUFFERS_SAVES_SINCE_API)
      await pauseFor(tablet.deadlines.bufferedSave);

    const outcome = !verification.problem
      ? await expected.succeed(verification.snapshot)
      : tablet.root
        ? await this.putBack(tabletRun, plan, unfinished, verification)
        : keepWhatWorked(tabletRun, plan, verification, unconfirmed, expected.managedMeanwhile);
    return { ...outcome, update: { ...outcome.update, unfinished: null } };
  }

  async finish({ tablet }: TabletRun): Promise<void> {
    await new LiveWriter(tablet).tidy();
  }

  /** Only the store method can bring back all of an old entry, so this restarts Android if it must. */
  private async putBack(
    tabletRun: TabletRun,
    { snapshot: before, limits }: Plan,
    unfinished: Unfinished,
    { problem, snapshot }: Verification,
  ): Promise<Outcome> {
    const { tablet, record, report } = tabletRun;
    const backup = await this.backups.get(unfinished.backupId ?? '');
    const sequel =
      'The tablet has its old networks back. Try again with a restart (--method store).';
    const rolledBack = notVerified('rolled-back', problem, sequel, backup.managed);
    if (backup.bytes.equals(before.bytes) && (await isUntouched(tablet, before, snapshot)))
      return rolledBack;

    report.step('roll-back');
    return this.replacement.replace(
      { ...tabletRun, record: { ...record, unfinished } },
      {
        before: { ...snapshot, radio: before.radio },
        onRestart: () => limits?.countRestart(),
        draft: () =>
          Promise.resolve({
            files: backup,
            loadedBefore: backup.loaded,
            managedMeanwhile: { ...record.managed, ...backup.managed },
            check: holdsBackup(tablet, backup),
            succeed: () => rolledBack,
          }),
      },
    );
  }
}

/** Without root there is no way back, so the next run is left only what Android did not take. */
function keepWhatWorked(
  tabletRun: TabletRun,
  { edit }: Plan,
  { problem, snapshot }: Verification,
  unconfirmed: Ssid[],
  meanwhile: Managed,
): Outcome {
  const marks = managedOnceDone(tabletRun, meanwhile);
  const taken = edit.put
    .map(({ network }) => network)
    .filter(
      ({ ssid, security, hidden }) =>
        !unconfirmed.includes(ssid) &&
        snapshot.dump
          ?.named(ssid)
          .some((listed) => listed.security === security && listed.hidden === hidden),
    );
  const managed = {
    ...meanwhile,
    ...Object.fromEntries(taken.map(({ ssid }) => [ssid, marks[ssid]])),
  };
  const sequel =
    "Without root there is no backup, so the other changes stay. Check that the tablet's owner lets it change Wi-Fi networks, and run this again.";
  return notVerified('failed', problem, sequel, managed);
}
