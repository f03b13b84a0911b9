import { readTable } from './csv/read-table.js';
import { decodeKnown, decodeUnknown, headOf } from './decode.js';
import { foreignFormat, refuseForeign } from '../formats/foreign.js';
import { xlsxFormat } from '../formats/xlsx.js';
import { checkSize } from '../formats/problems.js';
import { bestHeader, type HeaderFinder } from './find-header.js';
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
  const { rows, warnings } = xlsxFormat.recognises(headOf(file))
    ? await (await import('./xlsx/choose-sheet.js')).chooseSheet(file, find)
    : await readText(file, options.encoding, find);
  const header = find(rows);
  return { header: header?.row, rows: rows.slice((header?.index ?? -1) + 1), warnings };
}

async function readText(
  file: Buffer,
  encoding: string | undefined,
  find: HeaderFinder,
): Promise<Omit<Cells, 'header'>> {
  const known = await decodeKnown(file, encoding);
  if (foreignFormat.recognises(headOf(known.bytes))) throw refuseForeign(known.bytes);
  const { bytes, warnings } = await decodeUnknown(known.bytes);
  const { rows } = await readTable(bytes, find);
  return { rows, warnings: [...known.warnings, ...warnings] };
}
