import type { Stepwise } from '../../common/pacing.js';
import { WifleetError } from '../../common/errors.js';
import { parsingConf } from '../../wifi/conf/conf-document.js';
import { HISTORY_PATH, IP_CONFIG_PATH } from '../../wifi/side-files.js';
import type { StoreDocument } from '../../wifi/store-document.js';
import { supplicantOwner } from './supplicant-owner.js';
import { SYSTEM_ID, WIFI_ID, type WifiStore } from './wifi-store.js';

/** Android 5.1 to 7.1. */
export class ConfStore implements WifiStore {
  readonly format = 'conf';
  readonly folder = '/data/misc/wifi';
  readonly fileName = 'wpa_supplicant.conf';
  readonly uids = [SYSTEM_ID, WIFI_ID] as const;
  readonly gid = WIFI_ID;
  readonly mode = 0o660;
  readonly label = 'u:object_r:wifi_data_file:s0';
  readonly owner = supplicantOwner;
  readonly holdsDerivedKeys = true;
  readonly sidePaths = [IP_CONFIG_PATH, HISTORY_PATH];
  readonly shadowSuffix = null;
  readonly sidecarSuffix = null;
  readonly templatePath = '/system/etc/wifi/wpa_supplicant.conf';

  blank(template: Buffer): Buffer {
    if (template.length > 0) return template;
    throw new WifleetError(
      'STORE_MISSING',
      'The tablet has no wpa_supplicant.conf yet. Turn its Wi-Fi on once, so that Android makes one.',
    );
  }

  parsing(bytes: Buffer): Stepwise<StoreDocument> {
    return parsingConf(bytes);
  }
}
