import type { ImportFormat } from '../import.types.js';
import { MAX_IMPORT_ROWS } from '../limits.js';
import { tooManyRows } from '../problems.js';
import { sourceFromStore } from '../store-source.js';

const FIRST_STATEMENT = /^[ \t]*([^#\s].*)/m;
const TELLTALE = /^[ \t]*(?:network[ \t]*=[ \t]*\{|ctrl_interface=|update_config=)/m;

export const confFormat: ImportFormat = {
  // A note in a CSV may quote a network block, but no CSV opens with a setting.
  recognises: (head) =>
    TELLTALE.test(head) && /^(?!sep=)[\w-]+[ \t]*=/.test(FIRST_STATEMENT.exec(head)?.[1] ?? ''),
  async read(bytes) {
    if (hasTooManyBlocks(bytes)) throw tooManyRows();
    const { parseConf } = await import('../../../wifi/conf/conf-document.js');
    const hasBom = bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf';
    return sourceFromStore(parseConf(bytes.subarray(hasBom ? 3 : 0)).networks, 'conf');
  },
};

function hasTooManyBlocks(bytes: Buffer): boolean {
  let position = -1;
  for (let blocks = 0; blocks <= MAX_IMPORT_ROWS; blocks++) {
    position = bytes.indexOf('network={', position + 1);
    if (position < 0) return false;
  }
  return true;
}
