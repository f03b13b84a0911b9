import { firstStatement } from '../signatures.js';
import type { ImportFormat } from '../source.js';

const TELLTALE = /^[ \t]*(?:network[ \t]*=[ \t]*\{|ctrl_interface=|update_config=)/m;

export const confFormat: ImportFormat = {
  content: 'bytes',
  // A note in a CSV may quote a network block, but no CSV opens with a setting.
  recognises: (head) => TELLTALE.test(head) && /^(?!sep=)[\w-]+[ \t]*=/.test(firstStatement(head)),
  read: async (bytes, { budget }) => (await import('./read.js')).readConf(bytes, budget),
};
