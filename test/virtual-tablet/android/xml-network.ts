// One Network element, as NetworkListStoreData reads and writes it.
import { NO_ID, unquote, type Credentials, type Entry } from './entry.js';
import {
  ipSection,
  readEnterprise,
  readOptions,
  readStatus,
  writeOptions,
  writeStatus,
} from './xml-options.js';
import { BrokenEntry, normalise, type Build } from './xml-schema.js';
import { decryptSecrets, encryptSecrets } from './xml-secrets.js';
import { kindOf, readTypes, TYPES, wepKey, writeTypes } from './xml-security.js';
import {
  BrokenStore,
  contentOf,
  find,
  parseXml,
  put,
  renderXml,
  section,
  stringArray,
  value,
  type Element,
} from './xml.js';

export interface XmlEntry extends Entry {
  /** The secret as WifiConfiguration holds it: quoted text, or bare hex. */
  stored: string;
  creatorUid: number;
  /** The element as this build writes it. */
  xml: string;
  /** A section is missing, so saving it throws inside system_server. */
  crashesOnSave: boolean;
}

/** What can differ between two versions of one entry. */
export type Change = Partial<
  Pick<XmlEntry, 'stored' | 'types' | 'options' | 'status' | 'creatorUid'>
> & {
  hidden?: boolean;
};

/** WifiConfigurationUtil.validate. Android 11 applies it to what is added, and 12 on load too. */
export function isValid({ ssid, security, secret }: Credentials, stored: string): boolean {
  if (ssid.length < 1 || ssid.length > 32) return false;
  if (security !== 'wpa2' && security !== 'wpa3') return true;
  if (stored === secret) return /^[0-9a-f]{64}$/i.test(secret);
  // It counts the bytes of US_ASCII, where any other character is one question mark.
  const { length } = [...secret];
  return length >= (security === 'wpa2' ? 8 : 1) && length <= 63;
}

function keyOf(ssid: string, type: number | undefined, shared: boolean, build: Build): string {
  const name = build.api >= 35 && !ssid.startsWith('"') ? ssid.toLowerCase() : ssid;
  return `${name}${build.dashedKeys ? '-' : ''}${kindOf(type).suffix}${shared ? '' : '-0'}`;
}

/** `trusted` is for an element that the framework made, whose key it has yet to compute. */
export function readNetwork(element: Element, build: Build, trusted = false): XmlEntry {
  const { api } = build;
  if (api >= 29 && build.version === 3) decryptSecrets(element);
  for (const child of element.children) {
    const known = /^(Wifi(Enterprise)?Configuration|NetworkStatus)$/.test(child.tag);
    if (known || (api < 30 && child.tag !== 'IpConfiguration')) normalise(child, build);
  }
  const config = find(element, 'WifiConfiguration');
  const shownSsid = contentOf(config, 'SSID');
  if (!config || shownSsid === undefined) throw new BrokenStore('no WifiConfiguration or SSID');

  const types = readTypes(config, api);
  const { security } = kindOf(types[0]?.type);
  const configKey = keyOf(shownSsid, types[0]?.type, contentOf(config, 'Shared') === 'true', build);
  if (contentOf(config, 'ConfigKey') !== configKey && api < 33 && !trusted) {
    throw new (api < 31 ? BrokenStore : BrokenEntry)('Configuration key does not match');
  }
  put(config, value('string', 'ConfigKey', configKey));
  // No package has root's uid, so a load gives its entries to the system.
  if (!trusted && contentOf(config, 'CreatorUid') === '0')
    put(config, value('int', 'CreatorUid', '1000'));

  const ssid = Buffer.from(unquote(shownSsid), shownSsid.startsWith('"') ? 'utf8' : 'hex');
  const stored = security === 'wep' ? wepKey(config) : (contentOf(config, 'PreSharedKey') ?? '');
  const password = contentOf(find(element, 'WifiEnterpriseConfiguration'), 'Password') ?? '';
  const secret = security === 'eap' ? password : unquote(stored);
  const hidden = contentOf(config, 'HiddenSSID') === 'true';
  const network = { ssid, name: ssid.toString(), security, secret, hidden };
  const options = readOptions(element, api);
  if (api >= 31 && !trusted && !isValid(network, stored)) throw new BrokenEntry('invalid network');
  if (api >= 31) writeTypes(config, types, api);
  const requiresPmf = api >= 29 && contentOf(config, 'RequirePMF') === 'true';
  const status = readStatus(element);
  if (!trusted) writeStatus(element, status, api);
  if (build.encrypts) encryptSecrets(element);

  return {
    id: NO_ID,
    network,
    options,
    enterprise: security === 'eap' ? readEnterprise(element, requiresPmf) : undefined,
    types,
    status,
    configKey,
    shownSsid,
    stored: security === 'eap' ? `"${password}"` : stored,
    creatorUid: Number(contentOf(config, 'CreatorUid') ?? 1000),
    priority: Number(contentOf(config, 'Priority') ?? 0),
    crashesOnSave: !find(element, 'NetworkStatus') || !find(element, 'IpConfiguration'),
    xml: renderXml(element),
  };
}

function writeSecret(element: Element, type: number | undefined, stored: string): void {
  const [config, eap] = [
    find(element, 'WifiConfiguration'),
    find(element, 'WifiEnterpriseConfiguration'),
  ];
  if (eap && kindOf(type).security === 'eap')
    put(eap, value('string', 'Password', unquote(stored)));
  else if (config && type === TYPES.wep) put(config, stringArray('WEPKeys', [stored, '', '', '']));
  else if (config) put(config, value('string', 'PreSharedKey', stored || undefined));
}

export function changeNetwork(entry: XmlEntry, change: Change, build: Build): XmlEntry {
  const { api } = build;
  const { status = entry.status, types, stored, options, hidden, creatorUid } = change;
  const element = parseXml(entry.xml);
  const config = find(element, 'WifiConfiguration') ?? element;
  if (types) writeTypes(config, types, api);
  if (stored !== undefined) writeSecret(element, entry.types[0]?.type, stored);
  if (options) writeOptions(element, options, api);
  if (hidden !== undefined) put(config, value('boolean', 'HiddenSSID', String(hidden)));
  if (creatorUid !== undefined) put(config, value('int', 'CreatorUid', String(creatorUid)));
  writeStatus(element, status, api);
  return { ...readNetwork(element, build, true), id: entry.id, status };
}

export function newNetwork(
  shownSsid: string,
  type: number,
  stored: string,
  build: Build,
): XmlEntry {
  const config = section('WifiConfiguration', [value('string', 'SSID', shownSsid)]);
  const element = section('Network', [config, section('NetworkStatus', []), ipSection({})]);
  writeTypes(config, [{ type, upgraded: false }], build.api);
  writeSecret(element, type, stored);
  return readNetwork(element, build, true);
}
