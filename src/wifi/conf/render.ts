import { WifleetError } from '../../common/errors.js';
import { CONF_API } from '../android-versions.js';
import { caFolderFor, casToWrite } from '../ca-file.js';
import { isRawPsk, type NetworkProfile } from '../network.js';
import { derivePskSync } from '../psk.js';
import { ssidBytes, ssidLabel } from '../ssid.js';
import type { StoredNetwork, Trust } from '../store-document.js';
import { isHexWepKey } from '../support.js';
import { optionNotes } from './option-notes.js';
import { MAX_LINE_BYTES } from './syntax.js';

/** Printable ASCII without `"`: versions disagree on what follows an inner quote. */
const PLAIN = /^[ !#-~]*$/;

type Cas = Pick<Trust, 'caFile' | 'caFolder'>;

/** For people: one block, whose comments tell of the options that a conf file cannot hold. */
export function renderNetworkBlock(network: NetworkProfile): string {
  const caFolder = caFolderFor(CONF_API);
  return blockOf([
    ...renderFields(network, undefined, caFolder),
    ...optionNotes(network, caFolder),
  ]);
}

/** One `network={...}` block, ending in a line break. */
export function blockOf(lines: string[]): string {
  return `network={\n${lines.map((line) => `\t${line}\n`).join('')}}\n`;
}

/** The block's `name=value` lines. There is no id_str: Android 7 drops a block with a wrong one. */
export function renderFields(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  caFolder: string,
): string[] {
  const fields = [
    `ssid=${stringValue(ssidBytes(network.ssid))}`,
    ...(network.hidden ? ['scan_ssid=1'] : []),
    ...securityFields(network, casToWrite(network, old, caFolder)),
    ...(network.priority ? [`priority=${network.priority}`] : []),
  ];
  if (fields.some((field) => field.length >= MAX_LINE_BYTES)) {
    throw invalid(network, 'has a value that is too long for wpa_supplicant. Shorten it.');
  }
  return fields;
}

function securityFields(network: NetworkProfile, cas: Cas): string[] {
  const { password } = network;
  switch (network.security) {
    case 'open':
      return ['key_mgmt=NONE'];
    case 'wep':
      return [
        'key_mgmt=NONE',
        'auth_alg=OPEN SHARED',
        `wep_key0=${isHexWepKey(password) ? password : stringValue(password)}`,
        'wep_tx_keyidx=0',
      ];
    case 'wpa2':
      return ['key_mgmt=WPA-PSK', `psk=${pskValue(network)}`];
    case 'wpa3':
      return ['key_mgmt=SAE', `sae_password=${stringValue(password)}`, 'ieee80211w=2'];
    case 'owe':
      return ['key_mgmt=OWE', 'ieee80211w=2'];
    case 'eap':
      // The pair that Android writes itself, and one of the two that 7.1 accepts.
      return ['key_mgmt=WPA-EAP IEEE8021X', ...eapFields(network, cas)];
    case 'eap-wpa3':
      return [
        'key_mgmt=WPA-EAP WPA-EAP-SHA256',
        'proto=RSN',
        'ieee80211w=2',
        ...eapFields(network, cas),
      ];
  }
}

function eapFields(network: NetworkProfile, { caFile, caFolder }: Cas): string[] {
  const { eap, password } = network;
  if (!eap?.domain) throw invalid(network, 'uses EAP and has no server domain. Set one.');
  // Inside TTLS, GTC exists only as an EAP method (WifiEnterpriseConfig.saveToSupplicant).
  const inner = eap.method === 'ttls' && eap.phase2 === 'gtc' ? 'autheap' : 'auth';
  return [
    `eap=${eap.method.toUpperCase()}`,
    `identity=${stringValue(eap.identity)}`,
    ...(eap.anonymousIdentity ? [`anonymous_identity=${stringValue(eap.anonymousIdentity)}`] : []),
    `password=${stringValue(password)}`,
    ...(caFile ? [`ca_cert=${stringValue(caFile)}`] : []),
    ...(caFolder ? [`ca_path=${stringValue(caFolder)}`] : []),
    `domain_suffix_match=${stringValue(eap.domain)}`,
    `phase2="${inner}=${eap.phase2.toUpperCase()}"`,
  ];
}

// A passphrase has no hex or escaped form, so the derived key stands in for an awkward one.
function pskValue({ ssid, password }: NetworkProfile): string {
  if (isRawPsk(password)) return password;
  const length = Buffer.byteLength(password);
  const startsComment = password.includes('"') && password.includes('#');
  const quotable = length >= 8 && length <= 63 && !startsComment && !/\p{Cc}/u.test(password);
  return quotable ? `"${password}"` : derivePskSync(ssid, password);
}

function stringValue(value: string | Buffer): string {
  const bytes = Buffer.from(value);
  const text = bytes.toString('latin1');
  return PLAIN.test(text) ? `"${text}"` : bytes.toString('hex');
}

function invalid(network: NetworkProfile, problem: string): WifleetError {
  return new WifleetError('INVALID_INPUT', `Network "${ssidLabel(network.ssid)}" ${problem}`);
}
