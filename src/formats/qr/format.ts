import type { ImportFormat } from '../source.js';

export const QR_CODE = /^[ \t]*\p{Cc}?"?(?:QR-Code:)?WIFI:[ \t;]*[A-Z]{1,2}\d?:/imu;
const TITLE_BYTES = 4096;

export const qrFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => {
    const code = head.search(QR_CODE);
    // In a table, a code can only be a cell under some header.
    return code >= 0 && !/^[ \t]*[^#\s].*[,;\t|]/m.test(head.slice(0, Math.min(code, TITLE_BYTES)));
  },
  // Some scanners end each code with a NUL.
  unframe: (bytes) => Buffer.from(bytes.toString('latin1').replaceAll(';\0', ';'), 'latin1'),
  read: async (bytes) => (await import('./read.js')).readQrCodes(bytes),
};
