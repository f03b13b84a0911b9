// One network of `dumpsys wifi`, as WifiConfiguration.toString prints it.
import type { Security } from '../../../wifi/network.js';
import { type Ssid, toSsid } from '../../../wifi/ssid.js';

export interface ListedNetwork {
  id: number;
  /** Bytes that are not UTF-8 are replaced, unless Android printed the name as hex. */
  ssid: Ssid;
  security: Security | 'other';
  hidden: boolean;
  bssid?: string;
  /** It is connected at this moment. */
  isCurrent: boolean;
  /** `undefined` where Android does not say. */
  everConnected?: boolean;
  /** Android's constant for why it is not being tried. */
  disabledReason?: string;
  isDisabledForGood: boolean;
  hasNoInternet: boolean;
  /** These four are `undefined` where Android does not print them. */
  macRandomizationSetting?: number;
  meteredOverride?: number;
  autoJoin?: boolean;
  hasProxy?: boolean;
  staticIp: boolean;
}

// An SSID can hold any of these words, or a line break, but no more than 32 characters.
const FIRST_LINE =
  /^(\* |- DSBLE )?ID: (\d+) SSID: (?:"(.{0,32})"|([0-9a-fA-F]+)) (?=PROVIDER-NAME: |BSSID: )/gms;
const KEY_MANAGEMENT: [RegExp, ListedNetwork['security']][] = [
  [/SUITE_B|WAPI|DPP|OSEN/, 'other'],
  [/PSK/, 'wpa2'],
  [/EAP|8021X/, 'eap'],
  [/SAE/, 'wpa3'],
  [/OWE/, 'owe'],
  [/NONE/, 'open'],
];
// Android 5.1 and 6: `autoJoinStatus` and `disableReason`, in the names that 7 gave them.
const OLD_STATUSES: Partial<Record<number, string>> = {
  128: 'AUTHENTICATION_FAILURE',
  160: 'AUTHENTICATION_NO_CREDENTIALS',
  161: 'BY_WIFI_MANAGER',
};
const OLD_REASONS: Partial<Record<number, string>> = {
  1: 'DNS_FAILURE',
  2: 'DHCP_FAILURE',
  4: 'ASSOCIATION_REJECTION',
};

export function parseEntries(list: string): ListedNetwork[] {
  const starts = [...list.matchAll(FIRST_LINE)];
  return starts.flatMap((start, position) => {
    const [line, mark, id, text, hex = ''] = start;
    const details = list.slice(start.index + line.length, starts[position + 1]?.index);
    if (!isSavedForAll(details)) return [];
    const ssid = toSsid(text ?? Buffer.from(hex, 'hex'));
    const isCurrent = mark === '* ';
    return { id: Number(id), ssid, isCurrent, ...readSettings(details), ...readStatus(details) };
  });
}

/** An app's suggestion and one user's own network are listed too, and are not in the store. */
function isSavedForAll(details: string): boolean {
  const flags = details.slice(details.indexOf('\n'), details.indexOf(' KeyMgmt:'));
  return !/ (?:not-shared|ephemeral)\b/.test(flags.replace(/".*"/g, ''));
}

type Status = 'everConnected' | 'disabledReason' | 'isDisabledForGood' | 'hasNoInternet';

function readSettings(details: string): Omit<ListedNetwork, 'id' | 'ssid' | 'isCurrent' | Status> {
  const mac = numberAfter(/^ macRandomizationSetting: (\d+)/m, details);
  const proxy = /^Proxy settings: (\w+)/m.exec(details)?.[1];
  return {
    security: readSecurity(details),
    hidden: /^.* HIDDEN: true/.test(details),
    bssid: /^(?:.* )?BSSID: ((?:\w\w:){5}\w\w)/.exec(details)?.[1],
    macRandomizationSetting: mac,
    // Printed only when it is set, by every version that prints the MAC address's setting.
    meteredOverride:
      numberAfter(/^ meteredOverride (\d+)/m, details) ?? (mac === undefined ? mac : 0),
    autoJoin: flagAfter(/ allowAutojoin=(\w+)/, details),
    hasProxy: proxy === undefined ? undefined : proxy === 'STATIC' || proxy === 'PAC',
    staticIp: /^IP assignment: STATIC/m.test(details),
  };
}

function readSecurity(details: string): ListedNetwork['security'] {
  if (/^.* FQDN: (?!null)/.test(details)) return 'other';
  const kinds = / KeyMgmt:(.*?) Protocols:/.exec(details)?.[1] ?? '';
  const security = KEY_MANAGEMENT.find(([pattern]) => pattern.test(kinds))?.[1] ?? 'other';
  return security === 'open' && /^ AuthAlgorithms:.*SHARED/m.test(details) ? 'wep' : security;
}

function readStatus(details: string): Pick<ListedNetwork, Status> {
  const hasNoInternet =
    details.includes(' numNoInternetAccessReports ') &&
    !details.includes(' validatedInternetAccess');
  const status = /^ ?NetworkSelectionStatus (\w+)/m.exec(details)?.[1];
  if (status === undefined) return { hasNoInternet, ...readOldStatus(details) };
  return {
    hasNoInternet,
    everConnected: flagAfter(/ hasEverConnected: (\w+)/, details),
    // Android 7 goes on printing a reason that it has lifted.
    disabledReason: status.endsWith('_ENABLED')
      ? undefined
      : /^ mNetworkSelectionDisableReason (\w+)/m.exec(details)?.[1],
    isDisabledForGood: status === 'NETWORK_SELECTION_PERMANENTLY_DISABLED',
  };
}

/** Status 128 stands for failures of DHCP and of association too (WifiConfigStore.handleSSIDStateChange). */
function readOldStatus(details: string): Omit<Pick<ListedNetwork, Status>, 'hasNoInternet'> {
  const number = (name: string): number =>
    numberAfter(new RegExp(`^ ${name} (\\d+)`, 'm'), details) ?? 0;
  const forGood = OLD_STATUSES[number('autoJoinStatus')];
  const failing =
    number('numAuthFailures') > 0
      ? OLD_STATUSES[128]
      : number('numIpConfigFailures') > 0
        ? OLD_REASONS[2]
        : undefined;
  const reason =
    number('autoJoinStatus') === 128
      ? (OLD_REASONS[number('disableReason')] ?? failing ?? forGood)
      : (forGood ?? failing);
  return {
    everConnected: number('numAssociation') > 0,
    disabledReason: reason && `NETWORK_SELECTION_DISABLED_${reason}`,
    isDisabledForGood: forGood !== undefined,
  };
}

function numberAfter(pattern: RegExp, text: string): number | undefined {
  const digits = pattern.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function flagAfter(pattern: RegExp, text: string): boolean | undefined {
  const word = pattern.exec(text)?.[1];
  return word === undefined ? undefined : word === 'true';
}
