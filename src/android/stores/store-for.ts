import { WifleetError } from '../../common/errors.js';
import { ConfStore } from './conf-store.js';
import type { WifiStore } from './wifi-store.js';
import { XmlStore } from './xml-store.js';

/** A later Android is read as this one, and never written. */
export const NEWEST_API = 36;

// Android 5.0 (API 21) is left out: it cannot list more than about a hundred networks.
const STORES: { from: number; to: number; create: (api: number) => WifiStore }[] = [
  { from: 22, to: 25, create: () => new ConfStore() },
  { from: 26, to: Infinity, create: (api) => new XmlStore(api) },
];

/** By API level, never by which file exists: Android 8 still has the conf file, and ignores it. */
export function storeFor(api: number): WifiStore {
  const store = STORES.find(({ from, to }) => api >= from && api <= to)?.create(api);
  if (store) return store;
  throw new WifleetError(
    'ANDROID_UNSUPPORTED',
    `The tablet has API level ${api}, and wifleet knows Android 5.1 to 16 (API 22 to ${NEWEST_API}). Update the tablet.`,
  );
}
