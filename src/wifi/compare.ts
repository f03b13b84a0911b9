import { type EapSettings, isRawPsk, type NetworkProfile } from './network.js';
import { derivePsk } from './psk.js';
import type { Ssid } from './ssid.js';
import type { StoredNetwork } from './store-document.js';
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
      if (network.security !== 'wpa2' || network.password === null) continue;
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
): string[] {
  const fields = wanted.hidden === found.hidden ? [] : ['hidden'];
  if (wanted.security !== found.security) return ['security', ...fields];
  if (!sameSecret(wanted, found, keys)) fields.unshift('password');
  if (!wanted.eap) return fields;
  const eapFields = EAP_FIELDS.filter(([key]) => wanted.eap?.[key] !== found.eap?.[key]);
  return [...fields, ...eapFields.map(([, name]) => name)];
}

/** One side's values of the fields that differ. `password` stands in for the secret. */
export function describeFields(
  network: NetworkProfile | StoredNetwork,
  fields: string[],
  password: string,
): string {
  const words: Record<string, string> = {
    password,
    security: network.security,
    hidden: network.hidden ? 'hidden' : 'not hidden',
  };
  for (const [key, name] of EAP_FIELDS) words[name] = `${name} "${network.eap?.[key] ?? ''}"`;
  return fields.map((field) => words[field]).join(', ');
}

/** An encrypted secret cannot be compared, and so does not differ. */
function sameSecret(wanted: NetworkProfile, found: StoredNetwork, keys: Keys): boolean {
  if (found.password === null || wanted.password === found.password) return true;
  if (wanted.security === 'wep') return wepKey(wanted.password) === wepKey(found.password);
  if (wanted.security !== 'wpa2') return false;
  const wantedKey = keys.wanted.get(wanted.ssid) ?? wanted.password;
  const foundKey = keys.found.get(found) ?? found.password;
  return isRawPsk(foundKey) && wantedKey.toLowerCase() === foundKey.toLowerCase();
}

function wepKey(key: string): string {
  return isHexWepKey(key) ? key.toLowerCase() : Buffer.from(key).toString('hex');
}
