import { paced } from '../common/pacing.js';
import { lineAt } from '../common/text.js';
import { MAX_ATTRIBUTES, tooManyAttributes } from '../spreadsheet/limits.js';
import { wrongFormat } from '../spreadsheet/problems.js';
import type { ImportFormat } from './source.js';
import { sourceFromStore } from './store-source.js';

export const xmlFormat: ImportFormat = {
  content: 'bytes',
  // The parser explains what is wrong with Android's binary XML.
  recognises: (head) =>
    head.startsWith('ABX\0') || (/^\s*</.test(head) && head.includes('<WifiConfigStoreData')),
  async read(bytes) {
    refuseOverlooked(bytes.toString('latin1'));
    const { parsingXmlStore } = await import('../wifi/xml/xml-document.js');
    const { networks } = await paced(parsingXmlStore(bytes));
    return sourceFromStore(networks, 'xml');
  },
};

/** The store's parser would call the first of these damaged, and pass over the second as text. */
function refuseOverlooked(text: string): void {
  for (const [tag] of text.matchAll(/<[^<>]{4000}[^<>]*/g)) {
    if (tag.split('=', MAX_ATTRIBUTES + 2).length > MAX_ATTRIBUTES + 1) throw tooManyAttributes();
  }
  const stray = /^[ \t]{0,99}[a-z-]{1,20} name="/m.exec(text);
  if (stray) {
    throw wrongFormat(
      `Line ${lineAt(text, stray.index)} lacks the < of its element. Copy the file again.`,
    );
  }
}
