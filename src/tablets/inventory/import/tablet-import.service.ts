import { Injectable } from '@nestjs/common';
import { inBatches } from '../../../common/batches.js';
import { WifleetError } from '../../../common/errors.js';
import { plural } from '../../../common/text.js';
import { Database, isUniqueViolation, type Transaction } from '../../../database/database.js';
import type { Catalogue } from '../../../networks/catalogue.js';
import { CatalogueService } from '../../../networks/catalogue.service.js';
import { NOWHERE } from '../../identity/location.js';
import { dateOfRegrouping } from '../../out-of-date.service.js';
import type { TabletSummary } from '../../tablet-record.js';
import { TabletsRepository } from '../../tablets.repository.js';
import type { TabletImportChange, TabletImportReport } from './tablet-import.types.js';
import { planTabletImport } from './plan.js';

export interface TabletImportOptions {
  dryRun?: boolean;
  encoding?: string;
}

const NOT_YET_PROBED = { model: '', release: '', api: 0, ...NOWHERE };

/** Names and groups tablets from a spreadsheet, whether or not they have ever been plugged in. */
@Injectable()
export class TabletImportService {
  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
    private readonly catalogue: CatalogueService,
  ) {}

  /** Writes all of it or nothing. A refusal carries the whole report. */
  async importFile(
    bytes: Buffer,
    { dryRun = false, encoding }: TabletImportOptions = {},
  ): Promise<TabletImportReport> {
    const { readTabletRows } = await import('./read-rows.js');
    const source = await readTabletRows(bytes, { encoding });
    const [known, catalogue] = await Promise.all([this.tablets.list(), this.catalogue.current()]);
    const report = { dryRun, ...planTabletImport(source, known, catalogue.groups) };
    if (report.errors.length > 0) {
      const message = `Nothing was imported, because of ${plural(report.errors.length, 'error')}. Fix the file.`;
      throw new WifleetError('IMPORT_INVALID', message, report);
    }
    if (dryRun || report.changes.length === 0) return report;
    try {
      await this.database.transaction((tx) => this.write(tx, report.changes, known, catalogue));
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
    // Names are unique, and one may be moving from tablet to tablet.
    await inBatches(changes, (batch) =>
      tx.tablet.updateMany({
        where: { serial: { in: batch.map(({ serial }) => serial) } },
        data: { name: null },
      }),
    );
    for (const { serial, name, groups } of changes) {
      const record = records.get(serial);
      if (!record) continue;
      const outOfDateSince = dateOfRegrouping(record, groups, catalogue);
      await this.tablets.update(serial, { name, groups, outOfDateSince }, tx);
    }
    const added = changes
      .filter(({ kind }) => kind === 'added')
      .map(({ serial, name, groups }) => ({
        serial,
        reportedSerial: serial,
        name,
        groups: JSON.stringify(groups),
        ...NOT_YET_PROBED,
      }));
    await inBatches(added, (data) => tx.tablet.createMany({ data }));
  }
}
