import { caFilePath, hasOwnCa, isOurCaFile, keepsOwnCa } from './ca-file.js';
import { hasSecurity } from './namesakes.js';
import { type EapSettings, isRawPsk, type NetworkOptions, type NetworkProfile } from './network.js';
import { OPTIONS, summariseOption } from './options.js';
import { derivePsk } from './psk.js';
import type { Ssid } from './ssid.js';
import type { StoredNetwork } from './store-document.js';
import { differingOptions, effectiveOptions } from './store-options.js';
import { isHexWepKey } from './support.js';

/** The derived keys of `wpa2` passphrases, where one side of a comparison has only the key. */
export interface Keys {
  wanted: ReadonlyMap<Ssid, string>;
  found: ReadonlyMap<StoredNetwork, string>;
}

const EAP_FIELDS: [keyof EapSettings, string][] = [
  ['method', 'eapMethod'],
  ['identity', 'identity'],
  ['anonymousIdentity', 'anonymousIdentity'],
  ['phase2', 'phase2'],
  ['domain', 'domain'],
];

/** Deriving is slow, so it is done only where the two sides hold different forms. */
export async function keysToCompare(
  wanted: readonly NetworkProfile[],
  found: ReadonlyMap<Ssid, { network: StoredNetwork }[]>,
  wantedKeys: () => Promise<Keys['wanted']>,
): Promise<Keys> {
  const foundKeys = new Map<StoredNetwork, string>();
  let needsWantedKeys = false;
  for (const { ssid, security, password } of wanted) {
    if (security !== 'wpa2') continue;
    for (const { network } of found.get(ssid) ?? []) {
      if (!hasSecurity(network, 'wpa2') || network.password === null) continue;
      if (!isRawPsk(password)) needsWantedKeys ||= isRawPsk(network.password);
      else if (!isRawPsk(network.password))
        foundKeys.set(network, await derivePsk(ssid, network.password));
    }
  }
  return { wanted: needsWantedKeys ? await wantedKeys() : new Map(), found: foundKeys };
}

/** The fields whose meaning differs. Priority is left out: Android rewrites it at will. */
export function differingFields(
  wanted: NetworkProfile,
  found: StoredNetwork,
  keys: Keys,
  api: number,
): string[] {
  const fields = wanted.hidden === found.hidden ? [] : ['hidden'];
  if (!hasSecurity(found, wanted.security)) fields.unshift('security');
  else {
    if (!sameSecret(wanted, found, keys)) fields.unshift('password');
    fields.push(...differingEapFields(wanted, found));
  }
  fields.push(...differingOptions(wanted, found, api));
  if (found.bssid) fields.push('bssid');
  return fields;
}

/** One side's values of the fields that differ. `password` stands in for the secret. */
export function describeFields(
  network: NetworkProfile | StoredNetwork,
  fields: string[],
  password: string,
): string {
  const stored = 'disabled' in network ? network : undefined;
  const words: Record<string, string> = {
    password,
    security: network.security,
    hidden: network.hidden ? 'hidden' : 'not hidden',
    bssid: stored?.bssid ? `only the access point ${stored.bssid}` : 'any access point',
    ...(stored && { caCert: describeStoredCa(stored) }),
  };
  for (const [key, name] of EAP_FIELDS) words[name] = `${name} "${network.eap?.[key] ?? ''}"`;
  return fields.map((field) => words[field] ?? describeOption(field, network.options)).join(', ');
}

export function describeOption(field: string, options: NetworkOptions | undefined): string {
  const option = OPTIONS.find(({ name }) => name === field);
  if (!option) return field;
  const value = summariseOption(option.name, effectiveOptions(options));
  if (option.name === 'caCert') return value ? `the CA ${value}` : "the system's CAs";
  // The tablet's own PAC URL could hold a password.
  return `${option.column} ${value.replace(/\/\/[^/]*@/, '//') || 'not set'}`;
}

function differingEapFields(wanted: NetworkProfile, found: StoredNetwork): string[] {
  const { eap } = wanted;
  if (!eap) return [];
  const fields = EAP_FIELDS.filter(([key]) => eap[key] !== found.eap?.[key]).map(
    ([, name]) => name,
  );
  return sameCas(wanted, found) ? fields : [...fields, 'caCert'];
}

function sameCas(wanted: NetworkProfile, found: StoredNetwork): boolean {
  const pem = wanted.options?.caCert;
  if (pem) return found.options?.caCert === pem && !found.trust?.caFolder;
  return !found.trust || keepsOwnCa(found, wanted);
}

function describeStoredCa(network: StoredNetwork): string {
  const { trust, caPath, options } = network;
  if (hasOwnCa(network)) return "a CA of the tablet's own";
  if (!isOurCaFile(caPath)) return trust ? 'no CA' : "the system's CAs";
  if (options?.caCert === undefined) return 'a CA file that is missing';
  if (!caPath.endsWith(caFilePath(options.caCert, ''))) return 'a CA file that was altered';
  return describeOption('caCert', options) + (trust?.caFolder ? ', and others' : '');
}

/** An encrypted secret cannot be compared, and so does not differ. */
function sameSecret(wanted: NetworkProfile, found: StoredNetwork, keys: Keys): boolean {
  if (found.password === null || wanted.password === found.password) return true;
  if (wanted.security === 'wep') return wepKey(wanted.password) === wepKey(found.password);
  if (wanted.security !== 'wpa2') return false;
  const wantedKey = keys.wanted.get(wanted.ssid) ?? wanted.password;
  const foundKey = keys.found.get(found) ?? found.password;
  if (wantedKey === foundKey) return true;
  return isRawPsk(foundKey) && wantedKey.toLowerCase() === foundKey.toLowerCase();
}

function wepKey(key: string): string {
  return isHexWepKey(key) ? key.toLowerCase() : Buffer.from(key).toString('hex');
}
