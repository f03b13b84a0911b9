// How an entry stands to a wanted network of the same SSID.
import { androidHas } from './android-versions.js';
import { isEap, type NetworkProfile, type Security } from './network.js';
import type { StoredNetwork } from './store-document.js';

/** WifiConfigManager.getInternalConfiguredNetworkByUpgradableType */
const MERGED_WITH: Partial<Record<StoredNetwork['security'], Security>> = {
  wpa2: 'wpa3',
  wpa3: 'wpa2',
  open: 'owe',
  owe: 'open',
};

export function hasSecurity(entry: StoredNetwork, security: Security): boolean {
  return entry.security === security || (entry.merged?.includes(security) ?? false);
}

/**
 * Whether Android would make one network of the two: EAP entries share a key or are merged, and
 * from Android 12 so are the others of one family, where the older password can win.
 */
export function collides(entry: StoredNetwork, security: Security, api: number): boolean {
  if (hasSecurity(entry, security)) return true;
  if (isEap(security)) return isEap(entry.security) || entry.trust !== undefined;
  return androidHas(api, 'securityParams') && MERGED_WITH[entry.security] === security;
}

/** Whether a put changes the entry where it must, as against writing its security afresh. */
export function editsInPlace(old: StoredNetwork, { ssid, security }: NetworkProfile): boolean {
  const isAlike = hasSecurity(old, security) || (isEap(old.security) && isEap(security));
  return isAlike && !old.defect && old.ssid === ssid;
}
