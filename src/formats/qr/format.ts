import type { ImportFormat } from '../source.js';

const CODE = /^[ \t]*"?(?:QR-Code:)?WIFI:[A-Z]{1,2}\d?:/im;
const TITLE_BYTES = 4096;

export const qrFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => {
    const code = head.search(CODE);
    // In a table, a code can only be a cell under some header.
    return code >= 0 && !/^[ \t]*[^#\s].*[,;\t|]/m.test(head.slice(0, Math.min(code, TITLE_BYTES)));
  },
  read: async (bytes) => (await import('./read.js')).readQrCodes(bytes),
};
