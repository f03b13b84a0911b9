import { remembering } from '../../common/remembering.js';
import type { Security } from '../network.js';
import { ssidFromHex, toSsid, type Ssid } from '../ssid.js';
import type { StoredNetwork } from '../store-document.js';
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
import { KINDS, READ_VALUES, SINCE, WPA3_EAP_TYPE } from './vocabulary.js';

const REQUIRED_SECTIONS = ['WifiConfiguration', 'NetworkStatus', 'IpConfiguration'];
/**
 * Reasons that a person or an app chose. Android records its own finding of no internet and the
 * user's "do not stay connected" alike, and writing the network again would cure neither.
 */
const CHOSEN_REASON = /_ENABLE$|BY_WIFI_MANAGER|USER_SWITCH|NO_INTERNET|WPS_START/;

const trim = trimmerTo(READ_VALUES);
const remembered = remembering<Entry>();

export interface Entry {
  network: StoredNetwork;
  /** The ConfigKey that Android computes for it. */
  key: string;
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
  const config: Values = new Section(sections.element('WifiConfiguration'));
  const enterprise: Values = new Section(sections.element('WifiEnterpriseConfiguration'));
  const types = listedTypes(config);
  const chosen = types.find(({ isUpgrade }) => !isUpgrade) ?? types[0];
  const security = chosen ? securityOfType(chosen.type) : securityOfBits(config, api);
  const network: StoredNetwork = {
    ssid: readSsid(config.text('SSID')),
    ...readCredentials(security, config, enterprise, api),
    hidden: config.text('HiddenSSID') === 'true',
    priority: Number(config.text('Priority')) | 0,
    disabled: gaveUp(new Section(sections.element('NetworkStatus'))),
  };
  // The key follows the first listed type, even one that Android added.
  const keyed = types[0] ? securityOfType(types[0].type) : security;
  const isWpa3 = types[0] ? types[0].type === WPA3_EAP_TYPE : isUnlistedWpa3(config, api);
  const key = computeKey(config, keyed, isWpa3);
  const missing = REQUIRED_SECTIONS.find((name) => !sections.element(name));
  if (missing) network.defect = `it has no ${missing} section`;
  else if (!network.ssid) network.defect = 'it has no readable SSID';
  else if (key !== config.text('ConfigKey')) network.defect = 'its ConfigKey is wrong';
  return { network, key };
}

// On Android 12, PMF alone makes EAP WPA3. Later releases also weigh the ciphers, and only warn.
function isUnlistedWpa3(config: Values, api: number): boolean {
  if (api < SINCE.securityParams || config.text('RequirePMF') !== 'true') return false;
  return api < SINCE.lenientKeys || config.text('ConfigKey').endsWith('WPA3_EAP');
}

function computeKey(config: Values, security: Security | undefined, isWpa3: boolean): string {
  const stored = config.text('ConfigKey');
  // These kinds have keys of other forms, which are taken on trust.
  if (!security || config.text('FQDN')) return stored;
  const ssid = config.text('SSID');
  const suffix = security === 'eap' && isWpa3 ? 'WPA3_EAP' : KINDS[security].suffix;
  const user = config.text('Shared') === 'false' ? (/-\d{1,9}$/.exec(stored)?.[0] ?? '-0') : '';
  // Newer releases put a hex SSID into the key in lower case.
  const isLowered = !ssid.startsWith('"') && stored.startsWith(ssid.toLowerCase());
  return (isLowered ? ssid.toLowerCase() : ssid) + suffix + user;
}

function readSsid(value: string): Ssid {
  const text = unquote(value);
  return text === undefined ? (ssidFromHex(value.slice(0, 256)) ?? toSsid('')) : toSsid(text);
}

function gaveUp(status: Values): boolean {
  return (
    status.text('SelectionStatus') === 'NETWORK_SELECTION_PERMANENTLY_DISABLED' &&
    !CHOSEN_REASON.test(status.text('DisableReason'))
  );
}
