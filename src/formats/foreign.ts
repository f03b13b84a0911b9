import { isForeign, refuseForeign } from '../spreadsheet/foreign.js';
import type { ImportFormat } from './source.js';

/** Files that people mistake for a list, refused by name. */
export const foreignFormat: ImportFormat = {
  content: 'bytes',
  recognises: isForeign,
  read: (bytes) => Promise.reject(refuseForeign(bytes)),
};
