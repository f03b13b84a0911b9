import type { Stepwise } from '../../common/pacing.js';
import { androidHas } from '../../wifi/android-versions.js';
import type { StoreDocument } from '../../wifi/store-document.js';
import { emptyXmlStore, parsingXmlStore } from '../../wifi/xml/xml-document.js';
import { frameworkOwner } from './framework-owner.js';
import { SYSTEM_ID, type WifiStore } from './wifi-store.js';

/** From Android 8. */
export class XmlStore implements WifiStore {
  readonly format = 'xml';
  readonly folder: string;
  readonly fileName = 'WifiConfigStore.xml';
  readonly uids = [SYSTEM_ID] as const;
  readonly gid = SYSTEM_ID;
  readonly mode = 0o600;
  readonly label: string;
  readonly owner = frameworkOwner;
  readonly holdsDerivedKeys = false;
  readonly sidePaths = [];
  // AtomicFile.openRead
  readonly shadowSuffix = '.bak';
  readonly sidecarSuffix: string | null;
  readonly templatePath = null;

  constructor(private readonly api: number) {
    const isModule = androidHas(api, 'wifiModule');
    this.folder = isModule ? '/data/misc/apexdata/com.android.wifi' : '/data/misc/wifi';
    const moduleType = androidHas(api, 'systemServerLabel') ? 'apex_system_server' : 'apex_wifi';
    const type = isModule ? moduleType : 'wifi';
    this.label = `u:object_r:${type}_data_file:s0`;
    this.sidecarSuffix = androidHas(api, 'checksumSidecar') ? '.encrypted-checksum' : null;
  }

  blank(): Buffer {
    return emptyXmlStore(this.api);
  }

  parsing(bytes: Buffer): Stepwise<StoreDocument> {
    return parsingXmlStore(bytes, this.api);
  }
}
