import { Injectable } from '@nestjs/common';
import type { RadioState } from '../android/radio.js';
import { Database } from '../database/database.js';
import type { Managed, Unfinished } from '../devices/tablet-record.js';
import { TabletsRepository } from '../devices/tablets.repository.js';
import { type BackupContent, BackupsService } from './backups.service.js';
import type { TabletRun } from '../runs/tablet-run.js';

/** Writes down what a later run needs to finish the job, before each step that could be cut short. */
@Injectable()
export class JournalService {
  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
    private readonly backups: BackupsService,
  ) {}

  /** The radio state of an interrupted run wins: what the tablet shows now is our own doing. */
  async begin({ run, record }: TabletRun, radio: RadioState | null): Promise<Unfinished> {
    const earlier = record.unfinished;
    const found = earlier?.radio
      ? { ...earlier.radio, switchMoved: earlier.radio.wifi !== radio?.wifi }
      : radio;
    const unfinished = { runId: run.id, ...earlier, radio: found };
    const enrolledAt = record.enrolledAt ?? new Date();
    await this.tablets.update(record.serial, { unfinished, enrolledAt });
    return unfinished;
  }

  /** Gives the new backup's id. The journal keeps pointing at the last store that Android accepted. */
  async backUp(
    tabletRun: TabletRun,
    unfinished: Unfinished,
    content: BackupContent,
    managedMeanwhile: Managed,
  ): Promise<string | undefined> {
    const isRetry = unfinished.backupId !== undefined && unfinished.runId === tabletRun.run.id;
    return this.database.transaction(async (tx) => {
      const id = isRetry ? undefined : await this.backups.keep(tabletRun, content, tx);
      unfinished.backupId ??= id;
      unfinished.runId = tabletRun.run.id;
      const update = { unfinished, managed: managedMeanwhile, syncedDigest: null };
      await this.tablets.update(tabletRun.record.serial, update, tx);
      return id;
    });
  }

  /** The store was not replaced and the tablet is as it was found, so this attempt leaves no trace. */
  async abandon({ record, tablet }: TabletRun, backupId: string | undefined): Promise<void> {
    const { serial, managed, syncedDigest } = record;
    const isStillOpen = record.unfinished?.backupId !== undefined || tablet.inRecovery;
    const unfinished = isStillOpen ? record.unfinished : null;
    await this.tablets.update(serial, { unfinished, managed, syncedDigest });
    if (backupId) await this.backups.discard(serial, backupId);
  }
}
