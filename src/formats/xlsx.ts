import type { ImportFormat } from './import.types.js';
import { findHeader } from '../spreadsheet/find-header.js';
import { sourceFromTable } from './table/table-source.js';

export const xlsxFormat: ImportFormat = {
  content: 'binary',
  recognises: (head) => head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06'),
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
