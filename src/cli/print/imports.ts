import type { ImportReport } from '../../networks/import/report.js';
import type { UndoReport } from '../../networks/import/undo.service.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import { withCure } from './cures.js';
import { localTime, note, print, warn } from './output.js';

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

export function describeChange(kind: string, ssid: string, fields: string[] = []): string {
  return `${kind.padEnd(7)} "${ssid}"${fields.length > 0 ? `: ${fields.join(', ')}` : ''}`;
}

export function printImport({
  dryRun,
  changes,
  outdatedRows,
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
    print(describeChange(kind, ssid, fields));
  }
  for (const { ssid, file, row, fields, editedAt, editedBy, kept } of outdatedRows) {
    const place = `row ${row}${file === undefined ? '' : ` of ${file}`}`;
    const edit = `the edit by ${editedBy} at ${localTime(editedAt)}`;
    print(
      `${describeChange(kept ? 'kept' : 'lost', ssid, fields)} (${place} is older than ${edit})`,
    );
  }
  const counts = [`${added} added`, `${changed} changed`, `${unchanged} unchanged`];
  if (removed > 0) counts.push(`${removed} removed`);
  if (skipped > 0) counts.push(`${skipped} skipped`);
  print(`${counts.join(', ')}${dryRun ? ' (dry run: nothing was written)' : ''}`);
}

export function printUndo(
  { summary, restored, removed, stays }: UndoReport,
  dryRun: boolean,
): void {
  print(`${dryRun ? 'Would undo' : 'Undid'}: ${summary}`);
  print(`${restored} restored, ${removed} removed`);
  for (const { ssid, kind, fields } of stays) {
    const what = {
      fields: `keeps its ${fields.join(', ')}, because of a later edit`,
      whole: 'is left alone, because it was added or edited since',
      removed: 'stays removed, because it was removed since',
    }[kind];
    warn(`"${ssid}" ${what}.`);
  }
}
