import { isWorkbook } from '../spreadsheet/read-cells.js';
import type { ImportFormat } from './source.js';
import { findHeader } from './table/find-header.js';
import { sourceFromTable } from './table/table-source.js';

export const xlsxFormat: ImportFormat = {
  content: 'binary',
  recognises: isWorkbook,
  async read(bytes, { map = {}, unpacked }) {
    const { chooseSheet } = await import('../spreadsheet/xlsx/choose-sheet.js');
    const { rows, warnings } = await chooseSheet(
      bytes,
      (sheet) => findHeader(sheet, map),
      unpacked,
    );
    const source = await sourceFromTable({ rows }, map, 'xlsx');
    source.warnings.unshift(...warnings.map((message) => ({ message })));
    return source;
  },
};
