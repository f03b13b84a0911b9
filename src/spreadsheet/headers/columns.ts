import { listed } from '../problems.js';
import { columnLetter, isFilled, type TableRow } from '../table.js';
import { simplify } from './simplify.js';

export interface Column<Field> {
  /** The spreadsheet's letter. */
  letter: string;
  /** Empty when the file has no header. */
  header: string;
  /** `null` when the column is ignored. */
  field: Field | null;
  /** Its first values, only on request. Any that could be a password is masked. */
  samples?: string[];
}

const LONGEST_HEADER = 100;

export function columnsOf<Field>(headers: TableRow['cells'], count: number): Column<Field>[] {
  return Array.from({ length: Math.max(count, headers.length) }, (_, index) => ({
    letter: columnLetter(index),
    header: oneLine((headers[index] ?? '').trim().slice(0, LONGEST_HEADER)),
    field: null,
  }));
}

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ');
}

/** A header is quoted, as it tells the admin which column is which. */
export function columnName({ letter, header }: Column<unknown>): string {
  return header ? `${letter} ("${header}")` : letter;
}

/** "column C" or "columns C and D". */
export function columnList(columns: readonly Column<unknown>[], most?: number): string {
  return `${columns.length === 1 ? 'column' : 'columns'} ${listed(columns.map(columnName), most)}`;
}

/** The first different values of a column. */
export function valuesOf(index: number, body: readonly TableRow[], most = 200): string[] {
  const values = new Set<string>();
  for (const { cells } of body) {
    const cell = cells[index];
    if (isFilled(cell) && values.add(cell.trim()).size === most) break;
  }
  return [...values];
}

/** Whether a header suggests that its values are secrets. */
export function saysSecret(header: string): boolean {
  return /pass|pw|psk|key|secret|code|pin|phrase|kennwort|clave|contrasena|wachtwoord/.test(
    simplify(header),
  );
}
