import { nameSome } from '../../common/text.js';
import type { ImportReport } from '../../networks/import/report.js';
import type { UndoReport } from '../../networks/import/undo.service.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import { withCure } from './cures.js';
import { note, print, warn } from './output.js';

interface Problems {
  warnings?: ImportProblem[];
  errors?: ImportProblem[];
  /** The one that a refusal itself quotes, and that is not said twice. */
  reason?: ImportProblem;
}

/** Their messages name only the row. */
const UNNAMED = ['invalid-cell', 'invalid-row', 'conflicting-rows'];

export function printImportProblems({ warnings = [], errors = [], reason }: Problems): void {
  for (const warning of warnings) if (warning !== reason) warn(withCure(warning));
  for (const error of errors) {
    const name = error.name && UNNAMED.includes(error.code) ? ` ("${error.name}")` : '';
    if (error !== reason) note(withCure(error) + name);
  }
}

export function printImport({
  dryRun,
  changes,
  added,
  changed,
  unchanged,
  removed,
  skipped,
}: ImportReport): void {
  // A first import adds hundreds, and their names would bury the rest.
  for (const { kind, ssid, fields } of changes.filter(
    (change) => dryRun || change.kind !== 'added',
  )) {
    print(`${kind.padEnd(7)} "${ssid}"${fields ? `: ${fields.join(', ')}` : ''}`);
  }
  const counts = [`${added} added`, `${changed} changed`, `${unchanged} unchanged`];
  if (removed > 0) counts.push(`${removed} removed`);
  if (skipped > 0) counts.push(`${skipped} skipped`);
  print(`${counts.join(', ')}${dryRun ? ' (dry run: nothing was written)' : ''}`);
}

export function printUndo({ summary, restored, removed, kept }: UndoReport, dryRun: boolean): void {
  print(`${dryRun ? 'Would undo' : 'Undid'}: ${summary}`);
  print(`${restored} restored, ${removed} removed`);
  if (kept.length > 0)
    warn(`Left alone, because they were edited or removed since: ${nameSome(kept, 50)}.`);
}
