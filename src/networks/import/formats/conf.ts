import { paced } from '../../../common/pacing.js';
import type { ImportFormat } from '../import.types.js';
import { sourceFromStore } from '../store-source.js';
import { firstStatement } from './signatures.js';

const TELLTALE = /^[ \t]*(?:network[ \t]*=[ \t]*\{|ctrl_interface=|update_config=)/m;

export const confFormat: ImportFormat = {
  content: 'bytes',
  // A note in a CSV may quote a network block, but no CSV opens with a setting.
  recognises: (head) => TELLTALE.test(head) && /^(?!sep=)[\w-]+[ \t]*=/.test(firstStatement(head)),
  async read(bytes) {
    const { parsingConf } = await import('../../../wifi/conf/conf-document.js');
    const { networks } = await paced(parsingConf(asMeant(bytes)));
    return sourceFromStore(networks, 'conf');
  },
};

/** Mends what people write and the supplicant would not read: lone CRs, and `network = {`. */
function asMeant(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const withLineFeeds = text.includes('\n') ? text : text.replaceAll('\r', '\n');
  return Buffer.from(withLineFeeds.replace(/^([ \t]*network)[ \t]*=[ \t]*\{/gm, '$1={'), 'latin1');
}
