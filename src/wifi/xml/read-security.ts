import { androidHas } from '../android-versions.js';
import { recordTrust } from '../ca-file.js';
import {
  EAP_METHODS,
  isRawPsk,
  PHASE2_METHODS,
  SECURITY_TYPES,
  type Security,
} from '../network.js';
import type { OpenPhase2 } from '../open-phase2.js';
import { LATER_WEP_KEY, otherKind, type StoredNetwork } from '../store-document.js';
import { childElements, Section } from './dom.js';
import {
  EAP_METHOD_NUMBERS,
  KINDS,
  PHASE2_NUMBERS,
  PROTOCOL_RSN,
  SUITE_B_BIT,
  type ReadName,
} from './vocabulary.js';

export type Values = Section<ReadName>;
type Credentials = Pick<
  StoredNetwork,
  'security' | 'password' | 'eap' | 'trust' | 'caPath' | 'description' | 'defect' | 'unusable'
> &
  OpenPhase2;

/** The types in the entry's SecurityParamsList. Android 12 adds SAE to PSK, and OWE to open. */
export function listedTypes(
  config: Values,
): { type: number; isUpgrade: boolean; isEnabled: boolean }[] {
  return childElements(config.element('SecurityParamsList')).map((element) => {
    const params: Values = new Section(element);
    const isUpgrade = params.text('IsAddedByAutoUpgrade') === 'true';
    return {
      type: Number(params.text('SecurityType')),
      isUpgrade,
      isEnabled: params.text('IsEnabled') !== 'false',
    };
  });
}

export function securityOfType(type: number): Security | undefined {
  return SECURITY_TYPES.find((name) => KINDS[name].type === type);
}

/** In the order in which WifiConfiguration.configKey tries them. */
export function securityOfBits(config: Values, api: number): Security | undefined {
  const hex = config.text('AllowedKeyMgmt').slice(0, 8).padEnd(8, '0');
  const known = !androidHas(api, 'wpa3') ? 0xff : ~0;
  const bits = /^[0-9a-f]+$/i.test(hex) ? Buffer.from(hex, 'hex').readInt32LE() & known : 0;
  if (bits & SUITE_B_BIT) return undefined;
  if (bits & KINDS.wpa2.bits) return 'wpa2';
  if (bits & KINDS.eap.bits) return isWpa3Eap(config, api) ? 'eap-wpa3' : 'eap';
  if (config.isEncrypted('WEPKeys') || wepKey(config)) return 'wep';
  if (bits & KINDS.owe.bits) return 'owe';
  if (bits & KINDS.wpa3.bits) return 'wpa3';
  return bits & ~KINDS.open.bits ? undefined : 'open';
}

// On Android 12, PMF alone makes EAP WPA3. Other releases also want RSN as the only protocol.
function isWpa3Eap(config: Values, api: number): boolean {
  if (!androidHas(api, 'wpa3') || config.text('RequirePMF') !== 'true') return false;
  const isAndroid12 = androidHas(api, 'securityParams') && !androidHas(api, 'lenientKeys');
  return isAndroid12 || parseInt(config.text('AllowedProtocols'), 16) === PROTOCOL_RSN;
}

export function readCredentials(
  security: Security | undefined,
  config: Values,
  enterprise: Values,
  api: number,
): Credentials {
  if (config.text('FQDN')) return otherKind('Passpoint');
  switch (security) {
    case undefined:
      return otherKind('an unusual kind of security, such as 192-bit EAP, WAPI or DPP');
    case 'open':
    case 'owe':
      return { security, password: '', eap: null };
    case 'wep':
      return readWep(config);
    case 'wpa2':
    case 'wpa3':
      return readPreSharedKey(security, config, api);
    case 'eap':
    case 'eap-wpa3': {
      const read = (phase2: string): Credentials =>
        withTrust(readEap(security, enterprise, phase2), enterprise);
      const phase2 = enterprise.text('Phase2Method');
      const withDefaultPhase2 = (): Credentials => read(`${PHASE2_NUMBERS.mschapv2}`);
      return { ...read(phase2), ...(Number(phase2) === 0 && { withDefaultPhase2 }) };
    }
  }
}

export function unquote(value: string): string | undefined {
  const isQuoted = value.length >= 2 && value.startsWith('"') && value.endsWith('"');
  return isQuoted ? value.slice(1, -1) : undefined;
}

function readPreSharedKey(security: Security, config: Values, api: number): Credentials {
  if (config.isEncrypted('PreSharedKey')) return { security, password: null, eap: null };
  const value = config.text('PreSharedKey');
  const passphrase = unquote(value);
  const credentials = { security, password: passphrase ?? value, eap: null };
  if (passphrase === undefined) {
    if (security === 'wpa2' && isRawPsk(value)) return credentials;
    return {
      ...credentials,
      password: '',
      defect: 'its password is missing or malformed',
      unusable: true,
    };
  }
  // From 12, WifiConfigurationUtil.validate counts characters; the supplicant always counts bytes.
  const bytes = Buffer.byteLength(passphrase);
  const counted = !androidHas(api, 'securityParams') ? bytes : passphrase.length;
  const fits =
    security === 'wpa2' ? counted >= 8 && bytes <= 63 : counted >= 1 && passphrase.length <= 63;
  if (fits) return credentials;
  const unusable = bytes < 8 || bytes > 63;
  return { ...credentials, defect: 'its password is too short or too long', unusable };
}

function readWep(config: Values): Credentials {
  if (Number(config.text('WEPTxKeyIndex'))) return otherKind(LATER_WEP_KEY);
  if (config.isEncrypted('WEPKeys')) return { security: 'wep', password: null, eap: null };
  const value = wepKey(config);
  const text = unquote(value);
  const credentials: Credentials = { security: 'wep', password: text ?? value, eap: null };
  const { length } = text === undefined ? Buffer.from(value, 'hex') : Buffer.from(text);
  const fits = length === 5 || length === 13;
  if (fits) return credentials;
  return {
    ...credentials,
    defect: 'its WEP key does not have 5 or 13 bytes',
    unusable: length !== 16,
  };
}

function wepKey(config: Values): string {
  const keys = childElements(config.element('WEPKeys'));
  return keys[Number(config.text('WEPTxKeyIndex'))]?.getAttribute('value') ?? '';
}

function withTrust(credentials: Credentials, enterprise: Values): Credentials {
  const trust = {
    caFile: enterprise.text('CaCert'),
    caFolder: enterprise.text('CaPath'),
    domain: enterprise.text('DomSuffixMatch'),
  };
  return { ...credentials, ...recordTrust(trust, credentials.security) };
}

function readEap(security: Security, enterprise: Values, phase2Number: string): Credentials {
  const method = EAP_METHODS.find(
    (name) => `${EAP_METHOD_NUMBERS[name]}` === enterprise.text('EapMethod'),
  );
  if (!method) return otherKind('EAP other than PEAP or TTLS');
  const phase2 = PHASE2_METHODS.find((name) => `${PHASE2_NUMBERS[name]}` === phase2Number);
  if (!phase2) return otherKind('EAP with no phase 2 method, or an unusual one');
  return {
    security,
    password: enterprise.isEncrypted('Password') ? null : enterprise.text('Password'),
    eap: {
      method,
      identity: enterprise.text('Identity'),
      anonymousIdentity: enterprise.text('AnonIdentity'),
      phase2,
      domain: enterprise.text('DomSuffixMatch'),
    },
  };
}
