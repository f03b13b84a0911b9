import { WifleetError } from '../../common/errors.js';
import { FIELD_NAMES } from './fields.js';
import type { ImportField, ImportProblem } from './import.types.js';
import { MAX_IMPORT_BYTES, MAX_IMPORT_COLUMNS, MAX_IMPORT_ROWS } from './limits.js';

const LISTED_ITEMS = 10;

export function checkSize(bytes: Buffer): void {
  if (bytes.length > MAX_IMPORT_BYTES) throw tooManyBytes('The file holds');
  if (bytes.length === 0) {
    throw new WifleetError('IMPORT_EMPTY', 'The file is empty. Check that it is the right one.');
  }
}

export function rowProblem(row: number, text: string): ImportProblem {
  return { row, message: `Row ${row}: ${text}` };
}

export function cellProblem(row: number, field: ImportField, text: string): ImportProblem {
  const column = FIELD_NAMES[field];
  return { row, column, message: `Row ${row}, ${column}: ${text}` };
}

/** "2, 5 and 9". Only the first few are spelt out, so that a message stays short. */
export function listed(items: readonly (string | number)[]): string {
  const shown = items.slice(0, LISTED_ITEMS).map(String);
  if (items.length > shown.length) shown.push(`${items.length - shown.length} more`);
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

export function rowList(rows: readonly number[]): string {
  return `${rows.length === 1 ? 'row' : 'rows'} ${listed(rows)}`;
}

export function tooManyBytes(subject: string): WifleetError {
  const limit = `${MAX_IMPORT_BYTES / 1024 / 1024} MB`;
  const cure = 'Remove what is not the network list, or split it.';
  return new WifleetError('TOO_LARGE', `${subject} more than the limit of ${limit}. ${cure}`);
}

export function tooManyRows(): WifleetError {
  const limit = MAX_IMPORT_ROWS.toLocaleString('en-US');
  const message = `The file has more than ${limit} rows. Split it, and import each part.`;
  return new WifleetError('TOO_LARGE', message);
}

export function tooManyColumns(row: number): WifleetError {
  const message = `Row ${row} has more than ${MAX_IMPORT_COLUMNS} columns. Delete the columns that are not part of the network list.`;
  return new WifleetError('TOO_LARGE', message);
}

export function wrongFormat(message: string): WifleetError {
  return new WifleetError('IMPORT_FORMAT', message);
}
