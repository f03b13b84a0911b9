import type { ImportFormat } from '../import.types.js';

export const xlsxFormat: ImportFormat = {
  recognises: (head) => head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06'),
  async read(bytes, { map = {} }) {
    const { sourceFromWorkbook } = await import('../xlsx/workbook-source.js');
    return sourceFromWorkbook(bytes, map);
  },
};
