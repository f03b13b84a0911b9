import type { Cure } from '../common/cures.js';
import { type Warning, WifleetError } from '../common/errors.js';

const LISTED_ITEMS = 10;

/** An error or a warning of an import. The message is whole: it names row and column. */
export interface ImportProblem extends Warning {
  /** Only when several files are imported together. */
  file?: string;
  /** As the spreadsheet numbers it; for a store or a profile, the entry's position from 1. */
  row?: number;
  column?: string;
  /** The network or the tablet that the row is for, unless that text could be a password. */
  name?: string;
}

export function rowProblem(code: string, row: number, text: string): ImportProblem {
  return { code, row, message: `Row ${row}: ${text}` };
}

export function cellProblem(
  code: string,
  row: number,
  column: string,
  text: string,
): ImportProblem {
  return { code, row, column, message: `Row ${row}, ${column}: ${text}` };
}

export function inFile(file: string | undefined, problem: ImportProblem): ImportProblem {
  return file === undefined
    ? problem
    : { file, ...problem, message: `${file}: ${problem.message}` };
}

/** "2, 5 and 9". Only the first few are spelt out, so that a message stays short. */
export function listed(items: readonly (string | number)[], most = LISTED_ITEMS): string {
  const shown = items.slice(0, most).map(String);
  if (items.length > shown.length) shown.push(`${items.length - shown.length} more`);
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

export function rowList(rows: readonly number[]): string {
  return `${rows.length === 1 ? 'row' : 'rows'} ${listed(rows)}`;
}

export function wrongFormat(message: string, cure?: Cure): WifleetError {
  return new WifleetError('IMPORT_FORMAT', message, { cure });
}
