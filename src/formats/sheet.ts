import { headerFinder } from '../spreadsheet/headers/layout.js';
import { readTable } from '../spreadsheet/read-table.js';
import type { ImportSource, ReadContext } from './source.js';
import { sourceFromTable } from './table/table-source.js';
import { NETWORK_COLUMNS } from './table/vocabulary.js';

/** A list of networks in a CSV or a workbook. */
export async function readSpreadsheet(
  file: Buffer,
  format: 'csv' | 'xlsx',
  context: ReadContext,
): Promise<ImportSource> {
  const table = await readTable(file, headerFinder(NETWORK_COLUMNS, context), context);
  return sourceFromTable(table, context, format);
}
