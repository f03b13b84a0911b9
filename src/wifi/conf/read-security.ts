import { isUtf8 } from 'node:buffer';
import { recordTrust } from '../ca-file.js';
import { EAP_METHODS, isRawPsk, PHASE2_METHODS, type Security } from '../network.js';
import type { OpenPhase2 } from '../open-phase2.js';
import { WEP_KEY_BYTES } from '../rules.js';
import { LATER_WEP_KEY, otherKind, type StoredNetwork } from '../store-document.js';
import type { BlockFields } from './block-fields.js';

type Credentials = Pick<
  StoredNetwork,
  'security' | 'password' | 'eap' | 'trust' | 'caPath' | 'description'
> &
  OpenPhase2;

const DEFAULT_KEY_MGMT = ['WPA-PSK', 'WPA-EAP'];
/** Android 7.1 skips any other mix (WifiServiceImpl.checkValidity). */
const ACCEPTED_MIXES = ['WPA-EAP WPA-PSK', 'IEEE8021X WPA-EAP'];
const NO_PSK = 'it allows WPA-PSK and has no psk';

function keyManagement(fields: BlockFields): string[] {
  const words = fields.words('key_mgmt');
  return words.length > 0 ? [...new Set(words)].sort() : DEFAULT_KEY_MGMT;
}

/** With `encrypts`, a secret that is not quoted is Samsung's ciphertext, though it may look like a key. */
export function readSecurity(fields: BlockFields, encrypts: boolean): Credentials {
  const isCiphertext = (name: string): boolean => encrypts && /^[0-9a-f]+$/i.test(fields.raw(name));
  const kinds = keyManagement(fields);
  const allows = (pattern: RegExp): boolean => kinds.some((kind) => pattern.test(kind));
  if (fields.raw('key_mgmt') && kinds.length > 1 && !ACCEPTED_MIXES.includes(kinds.join(' '))) {
    fields.quirk ??= 'key_mgmt has a mix of values that Android 7 skips';
  }
  const allowsPsk = allows(/^(WPA|FT)-PSK/);
  const allowsEap = allows(/^(WPA-EAP|FT-EAP|IEEE8021X)/);
  if (allowsPsk && isCiphertext('psk')) return encrypted('wpa2');
  if (allowsPsk && fields.raw('psk')) return readPsk(fields, 'wpa2');
  if (allows(/^(FT-)?SAE/)) return readSae(fields);
  if (allowsEap && (!allowsPsk || fields.raw('eap'))) {
    if (allowsPsk) fields.quirk ??= NO_PSK;
    if (allows(/SUITE-B/)) return otherKind('WPA3-Enterprise 192-bit');
    const isWpa3 = kinds.includes('WPA-EAP-SHA256') && fields.raw('ieee80211w') === '2';
    const read = (phase2: string): Credentials =>
      withTrust(
        readEap(fields, isWpa3 ? 'eap-wpa3' : 'eap', isCiphertext('password'), phase2),
        fields,
      );
    const phase2 = fields.text('phase2');
    const isOpen = /^(?:auth=(?:NULL|NONE))?$/.test(phase2);
    return { ...read(phase2), ...(isOpen && { withDefaultPhase2: () => read('auth=MSCHAPV2') }) };
  }
  if (allowsPsk) {
    fields.reject(NO_PSK);
    return { security: 'wpa2', password: '', eap: null };
  }
  if (kinds.includes('OWE')) return { security: 'owe', password: '', eap: null };
  if (kinds.includes('NONE'))
    return isCiphertext('wep_key0') ? encrypted('wep') : readWepOrOpen(fields);
  return otherKind('an unusual kind of key management');
}

function readPsk(fields: BlockFields, security: Security): Credentials {
  const value = fields.raw('psk');
  if (value.startsWith('ext:')) return otherKind('a password that is kept outside the file');
  if (!value.startsWith('"')) {
    if (isRawPsk(value)) return { security, password: value, eap: null };
    fields.reject('psk is neither quoted nor 64 hex digits');
    return { security, password: '', eap: null };
  }
  const passphrase = Buffer.from(value.slice(1, value.lastIndexOf('"')), 'latin1');
  if (passphrase.length < 8 || passphrase.length > 63) {
    fields.reject('the passphrase does not have 8 to 63 bytes');
  } else if (passphrase.some((byte) => byte < 0x20 || byte === 0x7f)) {
    fields.reject('the passphrase has a control character');
  }
  return withPassword(security, passphrase);
}

function readSae(fields: BlockFields): Credentials {
  if (fields.raw('sae_password')) return withPassword('wpa3', fields.bytes('sae_password'));
  if (fields.raw('psk').startsWith('"')) return readPsk(fields, 'wpa3');
  fields.reject('it uses SAE and has no password');
  return { security: 'wpa3', password: '', eap: null };
}

function readWepOrOpen(fields: BlockFields): Credentials {
  const name = `wep_key${fields.integer('wep_tx_keyidx', 3)}`;
  if (!fields.raw(name)) {
    const hasKey = [0, 1, 2, 3].some((slot) => fields.raw(`wep_key${slot}`));
    return hasKey
      ? otherKind('WEP with no key in use')
      : { security: 'open', password: '', eap: null };
  }
  const key = fields.bytes(name);
  if (!WEP_KEY_BYTES.includes(key.length)) {
    fields.reject('the WEP key does not have 5, 13 or 16 bytes');
  }
  if (name !== 'wep_key0') return otherKind(LATER_WEP_KEY);
  const isText = fields.raw(name).endsWith('"') && isUtf8(key);
  return { security: 'wep', password: key.toString(isText ? 'utf8' : 'hex'), eap: null };
}

function withTrust(credentials: Credentials, fields: BlockFields): Credentials {
  const trust = {
    caFile: fields.text('ca_cert'),
    caFolder: fields.text('ca_path'),
    domain: fields.text('domain_suffix_match'),
  };
  return { ...credentials, ...recordTrust(trust, credentials.security) };
}

function readEap(
  fields: BlockFields,
  security: Security,
  isEncrypted: boolean,
  phase2Setting: string,
): Credentials {
  const method = EAP_METHODS.find((name) => name.toUpperCase() === fields.raw('eap'));
  if (!method) return otherKind('EAP other than PEAP or TTLS');
  const inner = /^auth(?:eap)?=(\w+)$/.exec(phase2Setting)?.[1];
  const phase2 = PHASE2_METHODS.find((name) => name.toUpperCase() === inner);
  if (!phase2) return otherKind('EAP with no phase 2 method, or an unusual one');
  if (/^(hash|ext):/.test(fields.raw('password'))) return otherKind('EAP without a plain password');
  const credentials = isEncrypted
    ? encrypted(security)
    : withPassword(security, fields.bytes('password'));
  if (credentials.security === 'other') return credentials;
  const eap = {
    method,
    identity: fields.text('identity'),
    anonymousIdentity: fields.text('anonymous_identity'),
    phase2,
    domain: fields.text('domain_suffix_match'),
  };
  return { ...credentials, eap };
}

function withPassword(security: Security, password: Buffer): Credentials {
  if (!isUtf8(password)) return otherKind('a password that is not UTF-8');
  return { security, password: password.toString(), eap: null };
}

function encrypted(security: Security): Credentials {
  return { security, password: null, eap: null };
}
