import { isUtf8 } from 'node:buffer';
import { remembering } from '../../common/remembering.js';
import { androidHas } from '../android-versions.js';
import type { Security } from '../network.js';
import { ssidBytes, ssidFromHex, ssidText, toSsid, type Ssid } from '../ssid.js';
import type { StoredNetwork } from '../store-document.js';
import { permanentVerdict } from '../verdict.js';
import { type EntryKey, readKey } from './config-key.js';
import { parseElement, Section, trimmerTo } from './dom.js';
import { unparseable } from './errors.js';
import {
  listedTypes,
  readCredentials,
  securityOfBits,
  securityOfType,
  unquote,
  type Values,
} from './read-security.js';
import { withSettings } from './read-settings.js';
import { BLANK_VALUES, READ_VALUES } from './vocabulary.js';

const REQUIRED_SECTIONS = ['WifiConfiguration', 'NetworkStatus', 'IpConfiguration'];

const trim = trimmerTo(READ_VALUES, BLANK_VALUES);
const remembered = remembering<Entry>();

export interface Entry extends EntryKey {
  network: StoredNetwork;
}

/** Once trimmed, a network's entry is the same on every tablet, so each is parsed only once. */
export function readEntry(xml: string, api: number): Entry {
  const trimmed = trim(xml);
  return remembered(`${api} ${trimmed}`, () => parseEntry(trimmed, api));
}

function parseEntry(xml: string, api: number): Entry {
  const element = parseElement(xml);
  if (element.tagName !== 'Network') throw unparseable('its NetworkList holds more than networks');
  const sections = new Section(element);
  const valuesOf = (name: string): Values => new Section(sections.element(name));
  const config = valuesOf('WifiConfiguration');
  const enterprise = valuesOf('WifiEnterpriseConfiguration');
  const [security, ...others] = securitiesOf(config, api);
  const merged = others.filter((other) => other !== undefined);
  const network: StoredNetwork = {
    ssid: readSsid(config.text('SSID')),
    ...readCredentials(security, config, enterprise, api),
    ...(merged.length > 0 && { merged }),
    hidden: config.text('HiddenSSID') === 'true',
    priority: Number(config.text('Priority')) | 0,
    ...readStatus(valuesOf('NetworkStatus')),
    ...readCreator(config),
    ...(hasWpa2Disabled(config) && { isWpa2Disabled: true }),
  };
  if (!network.ssid) Object.assign(network, { defect: 'it has no readable SSID', unusable: true });
  const missing = REQUIRED_SECTIONS.find((name) => !sections.element(name));
  if (missing) network.defect ??= `it has no ${missing} section`;
  if (isNeverMatched(config.text('SSID'), network.ssid, api)) {
    network.defect ??= 'its SSID is spelt in a way that this Android never matches';
  }
  return {
    network: withSettings(network, config, valuesOf('IpConfiguration'), enterprise),
    ...readKey(config, security, api),
  };
}

/** The types that somebody chose, without those that Android 12 adds by itself. */
function securitiesOf(config: Values, api: number): (Security | undefined)[] {
  const types = listedTypes(config);
  if (types.length === 0) return [securityOfBits(config, api)];
  const chosen = types.filter(({ isUpgrade }) => !isUpgrade);
  return (chosen.length > 0 ? chosen : types.slice(0, 1)).map(({ type }) => securityOfType(type));
}

function hasWpa2Disabled(config: Values): boolean {
  return listedTypes(config).some(
    ({ type, isEnabled }) => !isEnabled && securityOfType(type) === 'wpa2',
  );
}

/** Android gives an entry whose creator it does not know to the system. */
function readCreator(config: Values): Pick<StoredNetwork, 'creator'> {
  const uid = config.text('CreatorUid');
  if (!/^\d+$/.test(uid) || uid === '1000') return {};
  return { creator: { uid: Number(uid), name: config.text('CreatorName') } };
}

function readSsid(value: string): Ssid {
  const text = unquote(value);
  return text === undefined ? (ssidFromHex(value.slice(0, 256)) ?? toSsid('')) : toSsid(text);
}

// Android compares the spelling with that of a scan result (ScanResultMatchInfo): quoted for
// UTF-8, control characters included, and from 14 lower-case hex for other bytes.
function isNeverMatched(value: string, ssid: Ssid, api: number): boolean {
  if (value.startsWith('"')) return false;
  if (isUtf8(ssidBytes(ssid)))
    return !androidHas(api, 'lenientKeys') || ssidText(ssid) === undefined;
  return androidHas(api, 'hexSsids') && value !== ssid;
}

function readStatus(
  status: Values,
): Pick<StoredNetwork, 'disabled' | 'disabledReason' | 'everConnected'> {
  const isPermanent = status.text('SelectionStatus') === 'NETWORK_SELECTION_PERMANENTLY_DISABLED';
  return {
    ...(isPermanent ? permanentVerdict(status.text('DisableReason').trim()) : { disabled: false }),
    ...(status.text('HasEverConnected') === 'true' && { everConnected: true }),
  };
}
