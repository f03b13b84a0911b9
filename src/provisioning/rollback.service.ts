import { Injectable } from '@nestjs/common';
import type { RadioState } from '../android/read/radio.js';
import { type Snapshot, takeSnapshot } from '../android/read/snapshot.js';
import { storeFor } from '../android/stores/store-for.js';
import type { AndroidTablet } from '../android/tablet.js';
import { WifleetError } from '../common/errors.js';
import { type Selection, TargetsService } from '../tablets/targets.service.js';
import type { Finding } from '../wifi/finding.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import { type Backup, BackupsService } from './backups.service.js';
import { conclusion } from '../audit/conclusion.js';
import { DriftService } from '../audit/drift.service.js';
import { androidNotRunning } from '../audit/read-tablet.js';
import { holdsBackup, loadedSsids } from './checks.js';
import { managedInEither } from './plan.js';
import { needsRoot, refuseUnsafeWrite } from './refusals.js';
import { ReplacementService } from './store/replacement.service.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import { UNCONFIRMED_FINDING } from '../audit/state-findings.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';

/** Stopping the framework leaves the switches alone, so a tablet that cannot tell them can be rescued. */
const ANY_RADIO: RadioState = {
  airplane: false,
  wifi: 'on',
  airplaneStopsWifi: true,
  scanAlways: false,
};

@Injectable()
export class RollbackService {
  constructor(
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly backups: BackupsService,
    private readonly drift: DriftService,
    private readonly replacement: ReplacementService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'rollback', options, actor }, targets, (tabletRun) =>
      this.rollBack(tabletRun),
    );
  }

  private async rollBack(tabletRun: TabletRun): Promise<Outcome> {
    const { tablet, record, report, run } = tabletRun;
    if (!tablet.root) throw needsRoot('It cannot be backed up or rolled back');
    const backup = await this.backups.find(record.serial, run.order.options.run);
    refuseForeignBackup(backup, tablet);
    report.step('read');
    const before = await takeSnapshot(tablet, { radio: true, space: true });
    refuseUnsafeWrite(tablet, before);
    const radio = before.radio ?? (tablet.store.owner.needsRadio ? null : ANY_RADIO);
    if (!radio && !tablet.inRecovery && !record.unfinished?.radio) throw androidNotRunning();

    return this.replacement.replace(tabletRun, {
      before: { ...before, radio: tablet.inRecovery ? null : radio },
      draft: async (baseline) => ({
        files: backup,
        loadedBefore: loadedSsids(await readableNetworks(tablet, baseline.bytes), before),
        managedMeanwhile: managedInEither(backup.managed, record.managed),
        check: holdsBackup(tablet, backup),
        succeed: (snapshot) => this.restored(tabletRun, backup, snapshot),
      }),
    });
  }

  private async restored(
    tabletRun: TabletRun,
    { managed }: Backup,
    snapshot: Snapshot,
  ): Promise<Outcome> {
    const { inRecovery } = tabletRun.tablet;
    const { findings } = await this.drift.diff(tabletRun, snapshot, { managed, strict: false });
    const all: Finding[] = inRecovery ? [...findings, UNCONFIRMED_FINDING] : findings;
    const update = { ...conclusion(tabletRun, all), managed };
    return { status: inRecovery ? 'written' : 'rolled-back', update };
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

/** A broken store is a reason to roll back, not a reason to refuse. */
async function readableNetworks(
  tablet: AndroidTablet,
  bytes: Buffer,
): Promise<readonly StoredNetwork[]> {
  try {
    return (await tablet.parse(bytes)).networks;
  } catch (error) {
    if (error instanceof WifleetError) return [];
    throw error;
  }
}
