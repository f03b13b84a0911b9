import { isXmlWith } from '../signatures.js';
import type { ImportFormat } from '../source.js';

export const eapConfigFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => isXmlWith(head, 'EAPIdentityProviderList'),
  read: async (bytes, { budget }) => (await import('./read.js')).readEapConfig(bytes, budget),
};
