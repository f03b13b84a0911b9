import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { WifleetError } from '../../../common/errors.js';
import { nameSome, plural } from '../../../common/text.js';
import { recordActivity } from '../../../database/activity.js';
import { Database, isUniqueViolation, type Transaction } from '../../../database/database.js';
import type { ReadOptions } from '../../../formats/source.js';
import type { Catalogue } from '../../../networks/catalogue.js';
import { CatalogueService } from '../../../networks/catalogue.service.js';
import type { Confirmation } from '../../../networks/import/confirmation.service.js';
import { PreviewsService, stalePreview } from '../../../previews/previews.service.js';
import { regrouping } from '../../state/out-of-date.service.js';
import type { TabletSummary } from '../../tablet-record.js';
import { TabletsRepository } from '../../tablets.repository.js';
import { planTabletImport } from './plan.js';
import type { TabletImportChange, TabletImportReport } from './report.js';
import { TabletImportRepository } from './tablet-import.repository.js';

export interface TabletImportOptions extends ReadOptions, Confirmation {
  skipInvalid?: boolean;
}

/** A preview keeps a hash of its changes, which hold the old values and the new. */
const PREVIEW = { name: 'import-tablets', shown: z.string() };
const NAMED_IN_HISTORY = 10;

/** Names and groups tablets from a spreadsheet, whether or not they have ever been plugged in. */
@Injectable()
export class TabletImportService {
  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
    private readonly imports: TabletImportRepository,
    private readonly catalogue: CatalogueService,
    private readonly previews: PreviewsService,
  ) {}

  /** Writes all of it or nothing. A refusal carries the whole report. */
  async importFile(
    bytes: Buffer,
    options: TabletImportOptions,
    actor: string,
  ): Promise<TabletImportReport> {
    const { dryRun = false, skipInvalid, storePreview, previewId } = options;
    const shown = previewId && (await this.previews.open(PREVIEW, previewId));
    const { readTabletRows } = await import('./read-rows.js');
    const source = await readTabletRows(bytes, options);
    const [known, catalogue] = await Promise.all([this.tablets.list(), this.catalogue.current()]);
    const plan = planTabletImport(source, known, catalogue.groups);
    const { changes, errors, added, changed } = plan;
    const report = {
      dryRun,
      ...plan,
      skipped: skipInvalid ? new Set(errors.map(({ row }) => row)).size : 0,
    };
    const digest = createHash('sha256').update(JSON.stringify(changes)).digest('hex');
    if (shown && shown !== digest) throw stalePreview('changed');
    if (errors.length > 0 && !skipInvalid) {
      const message = `Nothing was imported, because of ${plural(errors.length, 'error')}. Fix the file.`;
      throw new WifleetError('IMPORT_INVALID', message, {
        ...report,
        cure: { code: 'skip-invalid' },
      });
    }
    if (dryRun && storePreview)
      return { ...report, previewId: await this.previews.store(PREVIEW, digest) };
    if (dryRun) return report;
    try {
      await this.database.transaction(async (tx) => {
        if (previewId) await this.previews.spend(previewId, { added, changed }, tx);
        if (changes.length === 0) return;
        await this.write(tx, changes, known, catalogue);
        await recordActivity(tx, { actor, action: 'import-tablets', summary: summarise(report) });
      });
      return report;
    } catch (error) {
      if (!isUniqueViolation(error)) throw error;
      const message =
        'Nothing was imported, because a tablet was added or named meanwhile. Import the file again.';
      throw new WifleetError('CONFLICT', message);
    }
  }

  private async write(
    tx: Transaction,
    changes: TabletImportChange[],
    known: TabletSummary[],
    catalogue: Catalogue,
  ): Promise<void> {
    const records = new Map(known.map((record) => [record.serial, record]));
    await this.imports.clearNames(
      changes.map(({ serial }) => serial),
      tx,
    );
    for (const { serial, name, groups, note } of changes) {
      const record = records.get(serial);
      if (!record) continue;
      await this.tablets.update(
        serial,
        { name, groups, note },
        tx,
        regrouping(record, groups, catalogue),
      );
    }
    await this.imports.add(
      changes.filter(({ kind }) => kind === 'added'),
      tx,
    );
  }
}

function summarise({ added, changed, changes }: TabletImportReport): string {
  const names = changes.filter(({ before }) => before).map(({ name, serial }) => name ?? serial);
  const which = changed > 0 ? ` (${nameSome(names, NAMED_IN_HISTORY)})` : '';
  return `Imported tablets: ${added} added, ${changed} changed${which}`;
}
