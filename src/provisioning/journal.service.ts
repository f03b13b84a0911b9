import { Injectable } from '@nestjs/common';
import type { RadioState } from '../android/read/radio.js';
import { Database } from '../database/database.js';
import type { Managed, TabletRecord, Unfinished } from '../tablets/tablet-record.js';
import { TabletsRepository, type TabletUpdate } from '../tablets/tablets.repository.js';
import { type BackupContent, BackupsService, packBackup } from './backups.service.js';
import type { TabletRun } from '../runs/tablet-run.js';

/** Writes down what a later run needs to finish the job, before each step that could be cut short. */
@Injectable()
export class JournalService {
  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
    private readonly backups: BackupsService,
  ) {}

  async begin({ run, record, learnt }: TabletRun, radio: RadioState | null): Promise<Unfinished> {
    const unfinished = {
      runId: run.id,
      ...record.unfinished,
      radio: radioToRestore(record, radio),
    };
    const enrolledAt = record.enrolledAt ?? new Date();
    await this.tablets.update(record.serial, {
      unfinished,
      enrolledAt,
      withoutRoot: learnt.withoutRoot,
    });
    return unfinished;
  }

  /**
   * Gives the new backup's id. The journal points at the last store that Android accepted, which after
   * an interruption may be an earlier run's backup.
   */
  async backUp(
    tabletRun: TabletRun,
    unfinished: Unfinished,
    content: (BackupContent & { isAccepted: boolean }) | null,
    { managedMeanwhile, lifted }: { managedMeanwhile: Managed; lifted?: Managed },
  ): Promise<string | undefined> {
    const isRetry = unfinished.backupId !== undefined && unfinished.runId === tabletRun.run.id;
    const packed = isRetry || !content ? undefined : await packBackup(content);
    return this.database.transaction(async (tx) => {
      const id = packed && (await this.backups.keep(tabletRun, packed, tx));
      if (id && (content?.isAccepted === true || !unfinished.backupId)) unfinished.backupId = id;
      unfinished.runId = tabletRun.run.id;
      const update = { unfinished, managed: managedMeanwhile, lifted, syncedDigest: null };
      await this.tablets.update(tabletRun.record.serial, update, tx);
      return id;
    });
  }

  /** The store was not replaced and the tablet is as it was found, so this attempt leaves no trace. */
  async abandon({ record, tablet }: TabletRun, backupId: string | undefined): Promise<void> {
    const { serial, managed, lifted, syncedDigest } = record;
    const isStillOpen =
      record.unfinished?.backupId !== undefined || tablet.inRecovery || !tablet.root;
    const unfinished = isStillOpen ? record.unfinished : null;
    await this.tablets.update(serial, { unfinished, managed, lifted, syncedDigest });
    if (backupId) await this.backups.discard(serial, backupId);
  }
}

/** The radio state of an interrupted run wins: what the tablet shows now is our own doing. */
export function radioToRestore(
  { unfinished }: TabletRecord,
  now: RadioState | null,
): RadioState | null {
  const earlier = unfinished?.radio;
  return earlier ? { ...earlier, switchMoved: earlier.wifi !== now?.wifi } : now;
}

/** Recovery cannot restore the radio of an interrupted run, so that entry stays open. */
export function closedJournal({ tablet, record }: TabletRun): TabletUpdate {
  return { unfinished: tablet.inRecovery && record.unfinished?.radio ? record.unfinished : null };
}
