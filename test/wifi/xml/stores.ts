import { readFileSync } from 'node:fs';
import type { NetworkProfile } from '../../../src/wifi/network.js';
import { emptyXmlStore } from '../../../src/wifi/xml/xml-document.js';
import { parseXmlStore } from '../parse.js';
import { adding } from '../support-profiles.js';

/** A hidden, disabled PSK network with a static address, then one with an encrypted passphrase. */
export const SAVED = readFileSync(
  new URL('fixtures/saved-by-android.xml', import.meta.url),
  'utf8',
).replaceAll('\r', '');

/** What the first network of `SAVED` has of its own, and keeps through any edit. */
export const OWN = {
  creator: { uid: 10042, name: '' },
  staticIp: true,
  options: { proxy: 'https://proxy.example.edu/pac?a&b' },
};

export const parse = (xml: string | Buffer, api = 33) => parseXmlStore(Buffer.from(xml), api);

export function storeWith(api: number, ...networks: NetworkProfile[]) {
  return adding(parse(emptyXmlStore(api), api), ...networks).toString();
}
