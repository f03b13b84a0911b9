import { isUtf8 } from 'node:buffer';
import { androidHas } from './android-versions.js';
import { type EapSettings, isRawPsk, type NetworkProfile } from './network.js';
import { ssidBytes, type Ssid } from './ssid.js';

/** Android asks for this many hidden networks by name in a scan, and cannot find the others. */
export const MAX_PROBED_HIDDEN_NETWORKS = 16;

/** Reading a store stops here, so that a made-up file cannot exhaust memory. */
export const MAX_STORED_NETWORKS = 50_000;

const MAX_WPA3_PASSWORD = 63;
/** As hex, this still fits the supplicant's line of 2,000 bytes. */
const MAX_EAP_VALUE_BYTES = 960;
const PRINTABLE_ASCII_SSID = /^(?:[2-6][0-9a-f]|7[0-9a-e]){1,32}$/;
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function xmlCanCarry(text: string): boolean {
  return !NOT_XML.test(text);
}

/** The SSID as the text that an XML store holds. Android's parser takes even `&#1;`. */
export function xmlSsidText(ssid: Ssid): string | undefined {
  const bytes = ssidBytes(ssid);
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

/**
 * The supplicant refuses control characters, and from Android 12 a passphrase of 8 bytes but
 * fewer characters is dropped (WifiConfigurationUtil.validatePassword). Its key stands in for it.
 */
export function xmlTakesPassphrase(password: string): boolean {
  const fits = /^\P{Cc}{8,}$/u.test(password) && Buffer.byteLength(password) <= 63;
  return fits && xmlCanCarry(password);
}

/** No key has a length that is valid both as hex digits and as text. */
export function isHexWepKey(password: string): boolean {
  return /^(?:[0-9a-f]{10}|[0-9a-f]{26}|[0-9a-f]{32})$/i.test(password);
}

/** Why this API level cannot hold the network, or would never join it. */
export function whyUnsupported(network: NetworkProfile, api: number): string | undefined {
  return securityProblem(network, api) ?? ssidProblem(network.ssid, api);
}

/** What may keep this API level from joining a network that it holds. Each follows its name. */
export function warningsFor({ security, password }: NetworkProfile, api: number): string[] {
  if (!androidHas(api, 'rawKeyFailsWithWpa3') || security !== 'wpa2') return [];
  if (xmlTakesPassphrase(password)) return [];
  const cure = isRawPsk(password)
    ? 'Give its passphrase'
    : 'Give it a passphrase of 8 or more characters';
  return [
    `is written as a raw key, with which Android 12 cannot join an access point that also offers WPA3. ${cure}.`,
  ];
}

function securityProblem(network: NetworkProfile, api: number): string | undefined {
  switch (network.security) {
    case 'open':
    case 'wpa2':
      return undefined;
    case 'owe':
      return !androidHas(api, 'wpa3') ? 'Enhanced Open (OWE) needs Android 10' : undefined;
    case 'wpa3':
      return !androidHas(api, 'wpa3') ? 'WPA3 needs Android 10' : wpa3Problem(network.password);
    case 'wep':
      return wepProblem(network.password, api);
    case 'eap':
      return eapProblem(network.eap, network.password, api);
    case 'eap-wpa3':
      return !androidHas(api, 'wpa3')
        ? 'WPA3-Enterprise needs Android 10'
        : eapProblem(network.eap, network.password, api);
  }
}

// Android matches scan results to saved networks by the spelling of their names
// (ScanResultMatchInfo). Hex begins in 13, whose updates disagree on its case.
function ssidProblem(ssid: Ssid, api: number): string | undefined {
  if (PRINTABLE_ASCII_SSID.test(ssid)) return undefined;
  const bytes = ssidBytes(ssid);
  if (bytes.length < 1 || bytes.length > 32) return 'An SSID needs 1 to 32 bytes';
  return androidHas(api, 'hexSsids') || isUtf8(bytes)
    ? undefined
    : 'An SSID that is not UTF-8 needs Android 14';
}

function wpa3Problem(password: string): string | undefined {
  if (password.length < 1 || password.length > MAX_WPA3_PASSWORD) {
    return `Android takes a WPA3 password of 1 to ${MAX_WPA3_PASSWORD} characters`;
  }
  return xmlCanCarry(password)
    ? undefined
    : 'Android cannot store a WPA3 password with control characters';
}

function wepProblem(password: string, api: number): string | undefined {
  const length = Buffer.byteLength(password, isHexWepKey(password) ? 'hex' : 'utf8');
  if (length === 5 || length === 13) return undefined;
  if (length !== 16) return 'A WEP key needs 5, 13 or 16 bytes';
  return !androidHas(api, 'xmlStore')
    ? undefined
    : 'Android 8 and later take only WEP keys of 5 or 13 bytes';
}

function eapProblem(eap: EapSettings | null, password: string, api: number): string | undefined {
  if (!eap?.identity || !eap.domain || !password) {
    return 'EAP needs an identity, a password and a server domain';
  }
  if (!androidHas(api, 'domainLists') && eap.domain.includes(';')) {
    return 'A list of domains needs Android 10. Edit the network, and give it one domain';
  }
  const values = [eap.identity, eap.anonymousIdentity, eap.domain, password];
  if (androidHas(api, 'xmlStore')) {
    return values.every(xmlCanCarry)
      ? undefined
      : 'Android 8 and later cannot store EAP settings with control characters';
  }
  return values.some((value) => Buffer.byteLength(value) > MAX_EAP_VALUE_BYTES)
    ? `EAP settings longer than ${MAX_EAP_VALUE_BYTES} bytes need Android 8`
    : undefined;
}
