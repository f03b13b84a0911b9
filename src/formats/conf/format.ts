import { paced } from '../../common/pacing.js';
import { firstStatement } from '../signatures.js';
import type { ImportFormat } from '../source.js';
import { sourceFromStore } from '../store-source.js';

const TELLTALE = /^[ \t]*(?:network[ \t]*=[ \t]*\{|ctrl_interface=|update_config=)/m;

export const confFormat: ImportFormat = {
  content: 'bytes',
  // A note in a CSV may quote a network block, but no CSV opens with a setting.
  recognises: (head) => TELLTALE.test(head) && /^(?!sep=)[\w-]+[ \t]*=/.test(firstStatement(head)),
  async read(bytes) {
    const { parsingConf } = await import('../../wifi/conf/conf-document.js');
    const { asMeant } = await import('./syntax.js');
    const { networks } = await paced(parsingConf(await paced(asMeant(bytes))));
    return sourceFromStore(networks, 'conf');
  },
};
