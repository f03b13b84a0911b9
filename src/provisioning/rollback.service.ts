import { Injectable } from '@nestjs/common';
import type { RadioState } from '../android/read/radio.js';
import { takeSnapshot } from '../android/read/snapshot.js';
import { storeFor } from '../android/stores/store-for.js';
import type { AndroidTablet } from '../android/tablet.js';
import { DriftService } from '../audit/drift.service.js';
import { androidNotRunning } from '../audit/read-tablet.js';
import { readingOf } from '../audit/reading.js';
import { UNCONFIRMED_FINDING } from '../audit/state-findings.js';
import { WifleetError } from '../common/errors.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import { type Selection, TargetsService } from '../tablets/targets.service.js';
import { type Backup, BackupsRepository } from './backups.repository.js';
import { backupChange } from './changes.js';
import { needsRoot, refuseUnsafeWrite, whyOutOfService } from './refusals.js';
import { changedBy, storeWriterFor, WriteService } from './write.service.js';

/** Stopping the framework leaves the switches alone, so a tablet that cannot tell them can be rescued. */
const ANY_RADIO: RadioState = {
  airplane: false,
  wifi: 'on',
  airplaneStopsWifi: true,
  scanAlways: false,
};

/** A rollback is a write whose change is a backup. */
@Injectable()
export class RollbackService {
  constructor(
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly backups: BackupsRepository,
    private readonly drift: DriftService,
    private readonly writes: WriteService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'rollback', options, actor }, targets, (tabletRun) =>
      this.rollBack(tabletRun),
    );
  }

  private async rollBack(tabletRun: TabletRun): Promise<Outcome> {
    const { tablet, record, state, report, run } = tabletRun;
    const refusal = whyOutOfService(tabletRun);
    if (refusal) throw refusal;
    report.step('read');
    const before = await takeSnapshot(tablet, { radio: true, space: true });
    if (!before.store) throw needsRoot('It cannot be backed up or rolled back');
    const backup = await this.backups.find(record.serial, run.order.options.run);
    refuseForeignBackup(backup, tablet);
    refuseUnsafeWrite(tablet, before);
    const isRunning = before.list !== 'not-running';
    const radio = before.radio ?? (isRunning && !tablet.store.owner.needsRadio ? ANY_RADIO : null);
    if (isRunning && !radio && !state.current.unfinished?.radio) throw androidNotRunning();

    const reboots = run.order.options.reboot === true;
    const result = await this.writes.write(tabletRun, {
      before,
      radio,
      writer: storeWriterFor(tabletRun, before, before.store, { radio, reboots }),
      changeFor: () => backupChange(this.drift, tabletRun, backup),
    });
    if ('failure' in result) return result.failure;

    const { snapshot, diff, touched } = result;
    if (!snapshot.loaded) diff.findings.push(UNCONFIRMED_FINDING);
    const reading = readingOf(tabletRun, diff, backup.has);
    state.note({ type: 'undone', reading, managed: backup.managed, isOnPurpose: true });
    return {
      status: snapshot.loaded ? 'rolled-back' : 'written',
      changed: changedBy(touched, diff),
    };
  }
}

/** Android reads the stores of its earlier versions, but not another format or a later one's. */
function refuseForeignBackup({ api }: Backup, tablet: AndroidTablet): void {
  if (api <= tablet.api && storeFor(api).format === tablet.store.format) return;
  throw new WifleetError(
    'BACKUP_INCOMPATIBLE',
    `The backup was taken on API level ${api}, and the tablet now has ${tablet.api}, which cannot read it. Pick a later backup.`,
  );
}
