import { isXmlWith } from '../signatures.js';
import type { ImportFormat } from '../source.js';

export const mobileconfigFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => isXmlWith(head, 'plist'),
  read: async (bytes, { budget }) => (await import('./read.js')).readMobileconfig(bytes, budget),
};

/** A binary property list, or a sequence that opens with the OID of PKCS #7 data. */
const PACKED = /^(?:bplist0|0[\x80-\x84][^]{0,4}?[^]\t\*\x86H\x86\xf7\r)/;

export const packedMobileconfigFormat: ImportFormat = {
  ...mobileconfigFormat,
  content: 'binary',
  recognises: (head) => PACKED.test(head),
};
