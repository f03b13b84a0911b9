import { androidHas } from '../../wifi/android-versions.js';
import type { Commands, Parts } from '../shell/script.js';

export interface Inventory {
  /** The tablet's own address, never a random one. */
  wifiMac?: string;
  battery?: number;
}

const MAC = '((?:[0-9a-f]{2}:){5}[0-9a-f]{2})';
// From Android 14 the dump can also have `secondary_wifi_sta_...`, which is another interface's.
const FACTORY_MAC = new RegExp(`\\bwifi_sta_factory_mac_address(?:=|">)${MAC}`, 'i');
const MAC_IN_USE = new RegExp(`^(?:mWifiInfo .*, MAC: )?${MAC}`, 'im');
const LOCALLY_ADMINISTERED = 0b10;

export const INVENTORY_COMMANDS: Commands<'mac' | 'battery'> = {
  mac: '{ read a </sys/class/net/wlan0/address && echo $a; } 2>/dev/null',
  battery: 'dumpsys battery',
};

export function parseInventory(api: number, parts: Parts<'mac' | 'battery' | 'dump'>): Inventory {
  const dump = parts.dump?.text ?? '';
  const level = /^\s*level: (\d+)/m.exec(parts.battery?.text ?? '')?.[1];
  // From Android 9 the address in use may be a random one, which has this bit set.
  const isOwn = (mac: string): boolean =>
    !/^0[02](:00){5}$/.test(mac) &&
    (!androidHas(api, 'randomInterfaceMac') || !(parseInt(mac, 16) & LOCALLY_ADMINISTERED));
  const inUse = [parts.mac?.text ?? '', /^mWifiInfo .*/m.exec(dump)?.[0] ?? '']
    .flatMap((text) => MAC_IN_USE.exec(text)?.[1] ?? [])
    .find(isOwn);
  return {
    wifiMac: (FACTORY_MAC.exec(dump)?.[1] ?? inUse)?.toLowerCase(),
    battery: level === undefined ? undefined : Number(level),
  };
}
