// One network of `dumpsys wifi`, as WifiConfiguration.toString prints it.
import { remembering } from '../../../common/remembering.js';
import type { Security } from '../../../wifi/network.js';
import { type Ssid, toSsid } from '../../../wifi/ssid.js';

export type ListedSecurity = Security | 'other';

export interface ListedNetwork {
  id: number;
  /** Bytes that are not UTF-8 are replaced, unless Android printed the name as hex. */
  ssid: Ssid;
  security: ListedSecurity;
  hidden: boolean;
  bssid?: string;
  /** It is connected at this moment. */
  isCurrent: boolean;
  /** `undefined` where Android does not say. */
  everConnected?: boolean;
  /** Android's constant for why it is not being tried. */
  disabledReason?: string;
  isDisabledForGood: boolean;
  /** Android 5.1 and 6 count refused passwords apart from time-outs, for five minutes. */
  wasRefusedLately?: boolean;
  hasNoInternet: boolean;
  /** These four are `undefined` where Android does not print them. */
  macRandomizationSetting?: number;
  meteredOverride?: number;
  autoJoin?: boolean;
  hasProxy?: boolean;
  staticIp: boolean;
  /** The package that saved it, if that was an app, such as an MDM's. */
  createdByApp?: string;
}

export interface ListedEntries {
  saved: ListedNetwork[];
  /** Apps' suggestions and one user's own networks, which are listed too and are not in the store. */
  others: ListedNetwork[];
  /** Some entries are in neither list, because their SSIDs are masked. */
  masksSsids: boolean;
}

// An SSID can hold any of these words, or a line break, but no more than 32 characters.
const FIRST_LINE =
  /^(\* |- DSBLE )?ID: (\d+) SSID: (?:"(.{0,32})"|([0-9a-fA-F]+|.{2}[0-9A-F]{8}|null)) (?=PROVIDER-NAME: |BSSID: )/gms;
// Android prints a name that is not text as hex, in one case. EMUI's masks are unquoted too.
const HEX_SSID = /^(?:(?:[0-9a-f]{2})+|(?:[0-9A-F]{2})+)$/;
// From Android 13 an entry's flags follow security parameters that have a KeyMgmt line of their own.
const OWN_KEY_MANAGEMENT = / KeyMgmt:(.*?) Protocols:/;
const FIRST_APP_UID = 10_000;
const KEY_MANAGEMENT: [RegExp, ListedSecurity][] = [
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

// Most entries read the same at every look, and on every tablet.
const remembered = remembering<{ isSaved: boolean; network: ListedNetwork }>();

export function parseEntries(list: string): ListedEntries {
  const entries: ListedEntries = { saved: [], others: [], masksSsids: false };
  const starts = [...list.matchAll(FIRST_LINE)];
  for (const [position, start] of starts.entries()) {
    const [line, mark, id, text, unquoted = ''] = start;
    if (text === undefined && !HEX_SSID.test(unquoted)) {
      // A Passpoint entry can have no SSID at all, so "null" alone shows nothing.
      entries.masksSsids ||= unquoted !== 'null';
      continue;
    }
    const end = starts[position + 1]?.index;
    const { isSaved, network } = remembered(list.slice(start.index, end), (entry) => {
      const details = entry.slice(line.length);
      const ssid = toSsid(text ?? Buffer.from(unquoted, 'hex'));
      const identity = { id: Number(id), ssid, isCurrent: mark === '* ' };
      const network = { ...identity, ...readSettings(details), ...readStatus(details) };
      return { isSaved: isSavedForAll(details), network };
    });
    entries[isSaved ? 'saved' : 'others'].push(network);
  }
  return entries;
}

function isSavedForAll(details: string): boolean {
  const flags = details.slice(details.indexOf('\n'), OWN_KEY_MANAGEMENT.exec(details)?.index);
  return !/ (?:not-shared|ephemeral|fromWifiNetwork\w+)\b/.test(flags.replace(/".*"/g, ''));
}

type Status =
  'everConnected' | 'disabledReason' | 'isDisabledForGood' | 'wasRefusedLately' | 'hasNoInternet';

function readSettings(details: string): Omit<ListedNetwork, 'id' | 'ssid' | 'isCurrent' | Status> {
  const mac = numberAfter(/^ macRandomizationSetting: (\d+)/m, details);
  const proxy = /^Proxy settings: (\w+)/m.exec(details)?.[1];
  const [, creatorUid, creator] = / cuid=(\d+) cname=([\w.]+)/.exec(details) ?? [];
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
    createdByApp: Number(creatorUid) >= FIRST_APP_UID ? creator : undefined,
  };
}

function readSecurity(details: string): ListedSecurity {
  if (/^.* FQDN: (?!null)/.test(details)) return 'other';
  const kinds = OWN_KEY_MANAGEMENT.exec(details)?.[1] ?? '';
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
    // `numAssociation` is no proof: it rises when Android decides to try (WifiAutoJoinController).
    everConnected: details.includes(' validatedInternetAccess') || undefined,
    wasRefusedLately: number('numAuthFailures') > 0,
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
