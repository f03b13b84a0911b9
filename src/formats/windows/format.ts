import type { ImportFormat } from '../import.types.js';
import { isXmlWith } from '../signatures.js';

export const windowsFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => isXmlWith(head, 'WLANProfile'),
  read: async (bytes) => (await import('./read.js')).readWindowsProfiles(bytes),
};
