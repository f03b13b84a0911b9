import { isXmlWith } from '../signatures.js';
import type { ImportFormat } from '../source.js';

export const eapConfigFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => isXmlWith(head, 'EAPIdentityProviderList'),
  read: async (bytes) => (await import('./read.js')).readEapConfig(bytes),
};
