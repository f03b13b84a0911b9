import { firstStatement } from '../signatures.js';
import type { ImportFormat } from '../source.js';

const GROUP = /^\[[\w.-]+\]\s*$/;
const TELLTALE = /^[ \t]*\[(?:connection|wifi|802-11-wireless)\]/m;

export const keyfileFormat: ImportFormat = {
  content: 'text',
  recognises: (head) => GROUP.test(firstStatement(head)) && TELLTALE.test(head),
  read: async (bytes, { budget }) => (await import('./read.js')).readKeyfiles(bytes, budget),
};
