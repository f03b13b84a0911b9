import { WifleetError } from '../../common/errors.js';
import { isRawPsk, type EapSettings, type NetworkProfile } from '../network.js';
import { derivePskSync } from '../psk.js';
import { ssidBytes, ssidLabel } from '../ssid.js';
import { isHexWepKey, SYSTEM_CA_PATH } from '../support.js';
import { MAX_LINE_BYTES } from './syntax.js';

/** Printable ASCII without `"`: versions disagree on what follows an inner quote. */
const PLAIN = /^[ !#-~]*$/;

/** One `network={...}` block, ending in a line break. */
export function renderNetworkBlock(network: NetworkProfile): string {
  const lines = renderFields(network).map((field) => `\t${field}\n`);
  return `network={\n${lines.join('')}}\n`;
}

/** The block's `name=value` lines. There is no id_str: Android 7 drops a block with a wrong one. */
export function renderFields(network: NetworkProfile): string[] {
  const fields = [
    `ssid=${stringValue(ssidBytes(network.ssid))}`,
    ...(network.hidden ? ['scan_ssid=1'] : []),
    ...securityFields(network),
    ...(network.priority ? [`priority=${network.priority}`] : []),
  ];
  if (fields.some((field) => field.length >= MAX_LINE_BYTES)) {
    throw invalid(network, 'has a value that is too long for wpa_supplicant. Shorten it.');
  }
  return fields;
}

function securityFields(network: NetworkProfile): string[] {
  const { password, eap } = network;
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
      if (!eap?.domain) throw invalid(network, 'uses EAP and has no server domain. Set one.');
      return eapFields(eap, password);
  }
}

function eapFields(eap: EapSettings, password: string): string[] {
  // Inside TTLS, GTC exists only as an EAP method (WifiEnterpriseConfig.saveToSupplicant).
  const inner = eap.method === 'ttls' && eap.phase2 === 'gtc' ? 'autheap' : 'auth';
  return [
    // The pair that Android writes itself, and one of the two that 7.1 accepts.
    'key_mgmt=WPA-EAP IEEE8021X',
    `eap=${eap.method.toUpperCase()}`,
    `identity=${stringValue(eap.identity)}`,
    ...(eap.anonymousIdentity ? [`anonymous_identity=${stringValue(eap.anonymousIdentity)}`] : []),
    `password=${stringValue(password)}`,
    `ca_path="${SYSTEM_CA_PATH}"`,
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
