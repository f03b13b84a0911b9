import type { Warning } from '../common/errors.js';
import {
  HEADER_SEARCH_ROWS,
  MAX_IMPORT_COLUMNS,
  MAX_IMPORT_ROWS,
  tooManyColumns,
  tooManyRows,
} from './limits.js';

/** A reason not to trust that a cell's text is what someone typed. It never quotes the cell. */
export interface Doubt {
  /** `lost` spoils any field, `altered` only those that must be exact, and `suspect` is a warning. */
  level: 'lost' | 'altered' | 'suspect';
  text: string;
}

export interface TableRow {
  /** As the spreadsheet shows it. */
  number: number;
  /** Up to the last that is not empty. */
  cells: (string | undefined)[];
  /** How many cells were written, empty ones included. */
  width: number;
  doubts?: Map<number, Doubt>;
}

/** The rows of a CSV or a worksheet that are not blank. */
export interface Table {
  rows: TableRow[];
  /** Only in text files, where a stray separator or quote can shift cells. */
  delimiter?: string;
  /** Only in a JSON list, whose header is no row of it. */
  keys?: TableRow;
  /** About the file as a whole. */
  warnings: Warning[];
}

export function addRow(rows: TableRow[], row: TableRow): void {
  if (!row.cells.some(isFilled)) return;
  const length = row.cells.findLastIndex(Boolean) + 1;
  if (length > MAX_IMPORT_COLUMNS) throw tooManyColumns(row.number);
  if (rows.length >= MAX_IMPORT_ROWS + HEADER_SEARCH_ROWS) throw tooManyRows();
  rows.push({ ...row, cells: row.cells.slice(0, length) });
}

export function isFilled(cell: string | undefined): cell is string {
  return cell !== undefined && cell.trim() !== '';
}

/** The most common width; of two, the narrower. */
export function usualWidth(rows: readonly TableRow[]): number {
  const counts = new Map<number, number>();
  for (const { width } of rows) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 0;
}

export function columnCount(rows: readonly TableRow[]): number {
  return rows.reduce((count, { cells }) => Math.max(count, cells.length), 0);
}

export function columnLetter(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetter(Math.floor(index / 26) - 1) + last;
}

export function columnIndex(letters: string): number {
  return Buffer.from(letters.toUpperCase()).reduce((sum, code) => sum * 26 + code - 64, 0) - 1;
}
