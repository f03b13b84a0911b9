import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { plural } from '../common/text.js';
import { ActivityService } from './activity.service.js';
import { CatalogueService } from './catalogue.service.js';
import type { ColumnMap, ImportReport, ImportSource } from './import/import.types.js';
import { planImport } from './import/plan.js';
import { UndoService } from './undo.service.js';

export interface ImportOptions {
  /** Where the rows came from, for the history. */
  name: string;
  map?: ColumnMap;
  group?: string;
  replace?: boolean;
  skipInvalid?: boolean;
  dryRun?: boolean;
}

@Injectable()
export class ImportService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly activity: ActivityService,
    private readonly undo: UndoService,
  ) {}

  async importFile(bytes: Buffer, options: ImportOptions, actor: string): Promise<ImportReport> {
    const { readSource } = await import('./import/read-source.js');
    return this.importSource(await readSource(bytes, { map: options.map }), options, actor);
  }

  /** Writes all of it or nothing. A refusal carries the whole report. */
  importSource(source: ImportSource, options: ImportOptions, actor: string): Promise<ImportReport> {
    return this.catalogue.change(async ({ bySsid }) => {
      const { put, remove, report } = await planImport(source, bySsid, options);
      if (report.errors.length > 0 && !options.skipInvalid) {
        const count = plural(report.errors.length, 'error');
        const message = `Nothing was imported, because of ${count}. Fix the file, or skip the invalid rows (--skip-invalid).`;
        throw new WifleetError('IMPORT_INVALID', message, report);
      }
      if (options.dryRun || put.length + remove.length === 0)
        return { put, remove, result: report };
      const summary = `Imported ${options.name}: ${report.added} added, ${report.changed} changed, ${report.removed} removed`;
      const sealedUndo = this.undo.seal(bySsid, put, remove);
      return {
        put,
        remove,
        record: async (tx) => {
          await this.activity.record({ actor, action: 'import', summary, sealedUndo }, tx);
          await this.undo.forgetOld(tx);
        },
        result: report,
      };
    });
  }
}
