// After every save, WifiConfigManager.removeExcessNetworks deletes the least recently used networks
// above a cap, and reports success. Loading a store applies no cap.
import type { Warning } from '../common/errors.js';
import { androidHas } from '../wifi/android-versions.js';

export const CAP_SOURCES = ['android-13', 'maker', 'seen'] as const;

export interface NetworkCap {
  limit: number;
  /** `seen`: the tablet does not tell its cap, and deleted a network at this number. */
  source: (typeof CAP_SOURCES)[number];
}

/** config_wifiMaxNumWifiConfigurationsAddedByAllApps */
export const APP_CAP = 200;
export const FIRST_APP_UID = 10_000;

/** Google's Wi-Fi module has a package name of its own. */
export const READ_CAP =
  'for p in com.google.android com.android; do p=$p.wifi.resources; cmd overlay lookup $p $p:integer/config_wifiMaxNumWifiConfigurations; done';

/** The maker's cap, `Infinity` for none, or `undefined` if the tablet does not tell. */
export function parseToldCap(output: string): number | undefined {
  const digits = /^(?:.* -> )?(-?\d+)\s*$/m.exec(output)?.[1];
  if (digits === undefined) return undefined;
  return Number(digits) < 0 ? Infinity : Number(digits);
}

export function capOf(
  api: number,
  told: number | undefined,
  remembered: NetworkCap | null,
): NetworkCap | null {
  const caps: NetworkCap[] = [];
  // A later Wi-Fi module cures Android 13 of this, and nothing tells which module a tablet has.
  if (androidHas(api, 'capsEveryNetwork')) caps.push({ limit: APP_CAP, source: 'android-13' });
  if (told !== undefined && told !== Infinity) caps.push({ limit: told, source: 'maker' });
  if (told === undefined && remembered && remembered.source !== 'android-13') caps.push(remembered);
  return caps.sort((a, b) => a.limit - b.limit)[0] ?? null;
}

export function describeCap({ limit, source }: NetworkCap): string {
  return `${source === 'android-13' ? 'Android 13' : 'This tablet'} keeps only ${limit} networks`;
}

/** For a tablet that is given more than its cap by the store method. */
export function overCapWarning(cap: NetworkCap, count: number): Warning {
  return {
    code: 'over-cap',
    message: `${describeCap(cap)} once anybody saves a network on it. It can load all ${count}, but saving a network in its Settings will delete the ${count - cap.limit} least used, or more.`,
    cure: { code: 'use-groups' },
  };
}
