import type { ImportFormat } from '../import.types.js';
import { isXmlWith } from '../signatures.js';

export const eapConfigFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => isXmlWith(head, 'EAPIdentityProviderList'),
  read: async (bytes) => (await import('./read.js')).readEapConfig(bytes),
};
