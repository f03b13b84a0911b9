import { isXmlWith } from '../signatures.js';
import type { ImportFormat } from '../source.js';

export const windowsFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => isXmlWith(head, 'WLANProfile'),
  read: async (bytes, { budget }) => (await import('./read.js')).readWindowsProfiles(bytes, budget),
};
