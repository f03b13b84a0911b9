import { paced } from '../common/pacing.js';
import type { ImportFormat } from './source.js';
import { sourceFromStore } from './store-source.js';

export const xmlFormat: ImportFormat = {
  content: 'bytes',
  // The parser explains what is wrong with Android's binary XML.
  recognises: (head) =>
    head.startsWith('ABX\0') || (/^\s*</.test(head) && head.includes('<WifiConfigStoreData')),
  async read(bytes) {
    const { parsingXmlStore } = await import('../wifi/xml/xml-document.js');
    const { networks } = await paced(parsingXmlStore(bytes));
    return sourceFromStore(networks, 'xml');
  },
};
