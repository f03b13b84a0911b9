import { WifleetError } from '../common/errors.js';

const LISTED_ITEMS = 10;

/** Something wrong with, or worth knowing about, a row. The message is whole: it names row and column. */
export interface ImportProblem {
  /** Only when several files are imported together. */
  file?: string;
  /** As the spreadsheet numbers it; for a store or a profile, the entry's position from 1. */
  row?: number;
  column?: string;
  message: string;
}

export function rowProblem(row: number, text: string): ImportProblem {
  return { row, message: `Row ${row}: ${text}` };
}

export function inFile(file: string | undefined, problem: ImportProblem): ImportProblem {
  return file === undefined
    ? problem
    : { file, ...problem, message: `${file}: ${problem.message}` };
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

export function wrongFormat(message: string): WifleetError {
  return new WifleetError('IMPORT_FORMAT', message);
}
