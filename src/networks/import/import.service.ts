import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { WifleetError } from '../../common/errors.js';
import { plural } from '../../common/text.js';
import { Vault } from '../../database/keys/vault.js';
import type { ImportFile, ImportSource, ReadOptions } from '../../formats/source.js';
import { fieldHasher } from '../edits/edits.js';
import { EditsRepository } from '../edits/edits.repository.js';
import { ActivityRepository } from '../history/activity.repository.js';
import { changesTo } from '../network-change.js';
import type { Supplement } from './complete/eap.js';
import { type Confirmation, ConfirmationService, type Proposal } from './confirmation.service.js';
import type { EditMemory } from './keep-edits.js';
import type { ImportReport } from './report.js';
import { UndoService } from './undo.service.js';

export interface ImportOptions extends Supplement, ReadOptions, Confirmation {
  /** Where the rows came from, for the history. */
  name: string;
  group?: string;
  replace?: boolean;
  skipInvalid?: boolean;
  /** A cell that is as it was at the last import leaves a newer edit alone. */
  keepEdits?: boolean;
  /** The most networks that `replace` may take from the list or the group. */
  maxRemovals?: number;
  isFromTablet?: boolean;
}

const LONGEST_NAME = 255;

@Injectable()
export class ImportService {
  constructor(
    private readonly vault: Vault,
    private readonly confirmation: ConfirmationService,
    private readonly activity: ActivityRepository,
    private readonly edits: EditsRepository,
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
    return this.confirmation.carryOut('import', options, async ({ bySsid }) => {
      const memory: EditMemory = {
        edits: await this.edits.readAll(),
        hash: fieldHasher(this.vault),
        isPartial: options.keepEdits === true && (await this.activity.hasUnrecordedEdits()),
      };
      const plan = await planImport(source, bySsid, options, memory);
      const { put, remove, report } = plan;
      const { added, changed, removed } = report;
      // What a tablet holds was typed on it, so the next sheet treats it as an edit.
      const edits = options.isFromTablet ? undefined : plan.edits;
      const prepare: Proposal<ImportReport>['prepare'] = async () => {
        if (put.length + remove.length === 0)
          return edits?.size ? { entry: undefined, edits } : undefined;
        const steps = changesTo(bySsid, plan).map((change) => ({
          ...change,
          edits: memory.edits.get(change.ssid),
        }));
        // To seal 50,000 networks and to store that are long steps, so other requests get turns between.
        await nextTurn();
        const sealedUndo = await this.undo.seal(steps);
        await nextTurn();
        const summary = `Imported ${options.name}: ${added} added, ${changed} changed, ${removed} removed`;
        return { entry: { actor, action: 'import', summary, sealedUndo }, edits };
      };
      const refusal = whyRefused(report, options);
      return { put, remove, report, refusal, outcome: { added, changed, removed }, prepare };
    });
  }
}

function whyRefused(report: ImportReport, options: ImportOptions): WifleetError | undefined {
  const { skipInvalid, maxRemovals = Infinity } = options;
  const { errors, replacing } = report;
  if (errors.length > 0 && !skipInvalid) {
    const message = `Nothing was imported, because of ${plural(errors.length, 'error')}. Fix the file.`;
    const cure = { code: 'skip-invalid' } as const;
    return new WifleetError('IMPORT_INVALID', message, { ...report, cure });
  }
  if (replacing && replacing.lost > maxRemovals) {
    const message = `Nothing was imported, because it would remove ${replacing.lost} of ${plural(replacing.networks, 'network')}, and at most ${maxRemovals} may go. Check that the file is complete.`;
    const cure = { code: 'allow-removals', value: String(replacing.lost) } as const;
    return new WifleetError('TOO_MANY_REMOVALS', message, { ...report, cure });
  }
  return importsNothing(report) ? nothingTaken(report) : undefined;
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
