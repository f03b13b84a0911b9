import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { WifleetError } from '../../common/errors.js';
import { plural } from '../../common/text.js';
import type { ImportFile, ImportSource, ReadOptions } from '../../formats/source.js';
import { ActivityService } from '../activity.service.js';
import { CatalogueService } from '../catalogue.service.js';
import type { Supplement } from './complete/eap.js';
import type { ImportReport } from './report.js';
import { UndoService } from './undo.service.js';

export interface ImportOptions extends Supplement, ReadOptions {
  /** Where the rows came from, for the history. */
  name: string;
  group?: string;
  replace?: boolean;
  skipInvalid?: boolean;
  dryRun?: boolean;
}

const LONGEST_NAME = 255;

@Injectable()
export class ImportService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly activity: ActivityService,
    private readonly undo: UndoService,
  ) {}

  /** However many the files, they make one import with one undo. */
  async importFiles(
    files: readonly ImportFile[],
    options: Partial<ImportOptions>,
    actor: string,
  ): Promise<ImportReport> {
    const { readFiles } = await import('../../formats/read-files.js');
    const { name = nameOf(files) } = options;
    return this.importSource(await readFiles(files, options), { ...options, name }, actor);
  }

  /** Writes all of it or nothing. A refusal carries the whole report. */
  async importSource(
    source: ImportSource,
    options: ImportOptions,
    actor: string,
  ): Promise<ImportReport> {
    // Loaded late, as the list of public suffixes would slow down every other command.
    const { planImport } = await import('./plan.js');
    return this.catalogue.change(async ({ bySsid }) => {
      const { put, remove, report } = await planImport(source, bySsid, options);
      if (report.errors.length > 0 && !options.skipInvalid) {
        const count = plural(report.errors.length, 'error');
        const message = `Nothing was imported, because of ${count}. Fix the file.`;
        throw new WifleetError('IMPORT_INVALID', message, {
          ...report,
          cure: { code: 'skip-invalid' },
        });
      }
      if (importsNothing(report)) throw nothingTaken(report);
      if (options.dryRun || put.length + remove.length === 0)
        return { put, remove, result: report };
      const summary = `Imported ${options.name}: ${report.added} added, ${report.changed} changed, ${report.removed} removed`;
      // To seal 50,000 networks and to store that are long steps, so other requests get turns between.
      await nextTurn();
      const sealedUndo = await this.undo.seal(bySsid, put, remove);
      await nextTurn();
      return {
        put,
        remove,
        record: async (tx) => {
          await this.activity.record({ actor, action: 'import', summary, sealedUndo }, tx);
          await nextTurn();
          await this.undo.forgetOld(tx);
        },
        result: report,
      };
    });
  }
}

function nameOf([first, ...others]: readonly ImportFile[]): string {
  const name = first?.name.slice(0, LONGEST_NAME) ?? '';
  return others.length > 0 ? `${name} and ${plural(others.length, 'more file')}` : name;
}

/** A spreadsheet may be a header and no more, but a store or a profile is given for its networks. */
function importsNothing(report: ImportReport): boolean {
  const { format, added, changed, unchanged, errors, dryRun } = report;
  const isSheet = format === 'csv' || format === 'xlsx';
  return !isSheet && added + changed + unchanged === 0 && !(dryRun && errors.length > 0);
}

function nothingTaken(report: ImportReport): WifleetError {
  const { errors, warnings } = report;
  const reason = errors[0] ?? warnings.find(({ row }) => row) ?? warnings.at(-1);
  const message = `No network could be imported. ${reason?.message ?? 'Check that it is the right file.'}`;
  return new WifleetError('IMPORT_EMPTY', message, { ...report, reason, cure: reason?.cure });
}
