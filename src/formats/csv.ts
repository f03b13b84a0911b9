import { readTable } from '../spreadsheet/csv/read-table.js';
import type { ImportFormat } from './source.js';
import { findHeader } from './table/find-header.js';
import { sourceFromTable } from './table/table-source.js';

export const csvFormat: ImportFormat = {
  content: 'text',
  recognises: () => true,
  async read(bytes, { map = {} }) {
    return sourceFromTable(await readTable(bytes, (rows) => findHeader(rows, map)), map, 'csv');
  },
};
