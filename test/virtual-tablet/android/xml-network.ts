// One Network element, as NetworkListStoreData reads and writes it.
import { unquote, type Entry, type LoadedNetwork } from './wifi-store.js';
import { BrokenEntry, normalise, type Build } from './xml-schema.js';
import { decryptSecrets, encryptSecrets } from './xml-secrets.js';
import {
  BrokenStore,
  contentOf,
  find,
  put,
  renderXml,
  section,
  value,
  type Element,
} from './xml.js';

type Security = LoadedNetwork['security'];

export interface XmlEntry extends Entry {
  /** The element as this build writes it. */
  xml: string;
  /** A section is missing, so saving it throws inside system_server. */
  crashesOnSave: boolean;
}

const KINDS: Record<Security, { suffix: string; type: number; upgrade?: number }> = {
  open: { suffix: 'NONE', type: 0, upgrade: 6 },
  wep: { suffix: 'WEP', type: 1 },
  wpa2: { suffix: 'WPA_PSK', type: 2, upgrade: 4 },
  eap: { suffix: 'WPA_EAP', type: 3, upgrade: 9 },
  wpa3: { suffix: 'SAE', type: 4 },
  owe: { suffix: 'OWE', type: 6 },
};
export const PERMANENTLY_DISABLED = 'NETWORK_SELECTION_PERMANENTLY_DISABLED';

function hasKeyManagement(config: Element, bit: number, api: number): boolean {
  const digit = (contentOf(config, 'AllowedKeyMgmt') ?? '')[(bit >> 2) ^ 1] ?? '0';
  // Up to 8.1, XmlUtils misreads capitals and the digit "a".
  const nibble = api <= 27 && digit <= 'a' ? digit.charCodeAt(0) & 15 : parseInt(digit, 16);
  return ((nibble >> (bit & 3)) & 1) === 1;
}

function wepKey(config: Element): string {
  const keys = find(config, 'WEPKeys');
  if (keys?.tag === 'string-array' && keys.children.length !== 4) {
    throw new BrokenStore('WEPKeys needs four items');
  }
  return keys?.children[0]?.attributes.value ?? '';
}

function securityOf(config: Element, api: number): Security {
  const listed = contentOf(find(config, 'SecurityParamsList')?.children[0], 'SecurityType');
  if (listed !== undefined) {
    const names = Object.keys(KINDS) as Security[];
    return names.find((name) => KINDS[name].type === Number(listed)) ?? 'eap';
  }
  const has = (bit: number) => hasKeyManagement(config, bit, api);
  if (has(1)) return 'wpa2';
  if (has(2) || has(3)) return 'eap';
  if (wepKey(config)) return 'wep';
  if (api >= 29 && has(9)) return 'owe';
  if (api >= 29 && has(8)) return 'wpa3';
  return api >= 30 && contentOf(config, 'PreSharedKey') ? 'wpa2' : 'open';
}

function addSecurityParams(config: Element, security: Security): void {
  const params = (type: number, upgraded: boolean) =>
    section('SecurityParams', [
      value('int', 'SecurityType', String(type)),
      value('boolean', 'SaeIsH2eOnlyMode', 'false'),
      value('boolean', 'SaeIsPkOnlyMode', 'false'),
      value('boolean', 'IsAddedByAutoUpgrade', String(upgraded)),
    ]);
  const { type, upgrade } = KINDS[security];
  const list = find(config, 'SecurityParamsList')?.children ?? [];
  if (list.some((item) => item.children[0]?.attributes.name !== 'SecurityType')) {
    throw new BrokenStore('SecurityType must come first');
  }
  if (list.length === 0) list.push(params(type, false));
  const upgraded = list.some((item) => contentOf(item, 'SecurityType') === String(upgrade));
  if (upgrade && !upgraded) list.push(params(upgrade, true));
  put(config, section('SecurityParamsList', list));
}

/** WifiConfigurationUtil.validate, which Android 12 and later apply on load. */
function isValid({ ssid, security, secret }: LoadedNetwork, stored: string): boolean {
  if (ssid.length < 1 || ssid.length > 32) return false;
  if (security !== 'wpa2' && security !== 'wpa3') return true;
  if (stored === secret) return /^[0-9a-f]{64}$/i.test(secret);
  const length = Buffer.byteLength(secret);
  return length >= (security === 'wpa2' ? 8 : 1) && length <= 63;
}

function expectedKey(config: Element, ssid: string, security: Security, build: Build): string {
  const { api } = build;
  const wpa3Eap = security === 'eap' && (api === 31 || api === 32);
  const suffix =
    wpa3Eap && contentOf(config, 'RequirePMF') === 'true' ? 'WPA3_EAP' : KINDS[security].suffix;
  const name = api >= 35 && !ssid.startsWith('"') ? ssid.toLowerCase() : ssid;
  return `${name}${build.dashedKeys ? '-' : ''}${suffix}${contentOf(config, 'Shared') === 'true' ? '' : '-0'}`;
}

export function readNetwork(element: Element, build: Build): XmlEntry {
  const { api } = build;
  if (api >= 29 && build.version === 3) decryptSecrets(element);
  for (const child of element.children) {
    const known = /^(Wifi(Enterprise)?Configuration|NetworkStatus|IpConfiguration)$/.test(
      child.tag,
    );
    if (known || api < 30) normalise(child, build);
  }
  const config = find(element, 'WifiConfiguration');
  const shownSsid = contentOf(config, 'SSID');
  if (!config || shownSsid === undefined) throw new BrokenStore('no WifiConfiguration or SSID');

  const security = securityOf(config, api);
  const configKey = expectedKey(config, shownSsid, security, build);
  if (contentOf(config, 'ConfigKey') !== configKey && api < 33) {
    throw new (api < 31 ? BrokenStore : BrokenEntry)('Configuration key does not match');
  }
  put(config, value('string', 'ConfigKey', configKey));

  const ssid = Buffer.from(unquote(shownSsid), shownSsid.startsWith('"') ? 'utf8' : 'hex');
  const stored = security === 'wep' ? wepKey(config) : (contentOf(config, 'PreSharedKey') ?? '');
  const password = contentOf(find(element, 'WifiEnterpriseConfiguration'), 'Password') ?? '';
  const secret = security === 'eap' ? password : unquote(stored);
  const hidden = contentOf(config, 'HiddenSSID') === 'true';
  const network = { ssid, name: ssid.toString(), security, secret, hidden };
  if (api >= 31 && !isValid(network, stored)) throw new BrokenEntry('invalid network');
  if (api >= 31) addSecurityParams(config, security);
  if (build.encrypts) encryptSecrets(element);

  const status = find(element, 'NetworkStatus');
  return {
    network,
    configKey,
    shownSsid,
    priority: Number(contentOf(config, 'Priority') ?? 0),
    disabled: contentOf(status, 'SelectionStatus') === PERMANENTLY_DISABLED,
    crashesOnSave: !status || !find(element, 'IpConfiguration'),
    xml: renderXml(element),
  };
}

export function newNetwork(name: string, password: string | undefined, build: Build): Element {
  const dash = build.dashedKeys ? '-' : '';
  return section('Network', [
    section('WifiConfiguration', [
      value('string', 'ConfigKey', `"${name}"${dash}${password ? 'WPA_PSK' : 'NONE'}`),
      value('string', 'SSID', `"${name}"`),
      value('string', 'PreSharedKey', password ? `"${password}"` : undefined),
      value('byte-array', 'AllowedKeyMgmt', password ? '02' : '01'),
    ]),
    section('NetworkStatus', []),
    section('IpConfiguration', [
      value('string', 'IpAssignment', 'DHCP'),
      value('string', 'ProxySettings', 'NONE'),
    ]),
  ]);
}
