import { readTable } from './csv/read-table.js';
import { decodeKnown, decodeUnknown, headOf } from './decode.js';
import { isForeign, refuseForeign } from './foreign.js';
import { bestHeader, type HeaderFinder } from './headers/find-header.js';
import { checkSize } from './limits.js';
import type { TableRow } from './table.js';

export interface CellOptions {
  encoding?: string | undefined;
  /** How much a row reads like the caller's header: 0 if not at all. */
  scoreHeader: (cells: TableRow['cells']) => number;
}

export interface Cells {
  header: TableRow | undefined;
  /** Those below the header that are not blank; with no header, all. */
  rows: TableRow[];
  warnings: string[];
}

/** The rows of a CSV or a workbook that lists something other than networks. */
export async function readCells(file: Buffer, options: CellOptions): Promise<Cells> {
  checkSize(file);
  const find: HeaderFinder = (rows) => bestHeader(rows, ({ cells }) => options.scoreHeader(cells));
  const { rows, warnings } = isWorkbook(headOf(file))
    ? await (await import('./xlsx/choose-sheet.js')).chooseSheet(file, find)
    : await readText(file, options.encoding, find);
  const header = find(rows);
  return { header: header?.row, rows: rows.slice((header?.index ?? -1) + 1), warnings };
}

export function isWorkbook(head: string): boolean {
  return head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06');
}

async function readText(
  file: Buffer,
  encoding: string | undefined,
  find: HeaderFinder,
): Promise<Omit<Cells, 'header'>> {
  const known = await decodeKnown(file, encoding);
  if (isForeign(headOf(known.bytes))) throw refuseForeign(known.bytes);
  const { bytes, warnings } = await decodeUnknown(known.bytes);
  const { rows } = await readTable(bytes, find);
  return { rows, warnings: [...known.warnings, ...warnings] };
}
