import { WifleetError } from '../../common/errors.js';
import { androidHas, NEWEST_API } from '../../wifi/android-versions.js';
import { ConfStore } from './conf-store.js';
import type { WifiStore } from './wifi-store.js';
import { XmlStore } from './xml-store.js';

/** By API level, never by which file exists: Android 8 still has the conf file, and ignores it. */
export function storeFor(api: number): WifiStore {
  if (androidHas(api, 'xmlStore')) return new XmlStore(api);
  if (androidHas(api, 'supported')) return new ConfStore();
  throw new WifleetError(
    'ANDROID_UNSUPPORTED',
    `The tablet has API level ${api}, and wifleet knows Android 5.1 to 16 (API 22 to ${NEWEST_API}). Update the tablet.`,
  );
}
