import { type EapSettings, isRawPsk, type NetworkProfile } from './network.js';
import { derivePsk } from './psk.js';
import type { StoredNetwork } from './store-document.js';
import { isHexWepKey } from './support.js';

/** Gives the derived key of a wanted `wpa2` network. */
export type KeySource = (network: NetworkProfile) => Promise<string>;

const EAP_FIELDS: [keyof EapSettings, string][] = [
  ['method', 'eapMethod'],
  ['identity', 'identity'],
  ['anonymousIdentity', 'anonymousIdentity'],
  ['phase2', 'phase2'],
  ['domain', 'domain'],
];

/** The fields whose meaning differs. Priority is left out: Android rewrites it at will. */
export async function differingFields(
  wanted: NetworkProfile,
  found: StoredNetwork,
  keyOf: KeySource,
): Promise<string[]> {
  const fields = wanted.hidden === found.hidden ? [] : ['hidden'];
  if (wanted.security !== found.security) return ['security', ...fields];
  if (found.password !== null && !(await sameSecret(wanted, found.password, keyOf))) {
    fields.unshift('password');
  }
  const eapFields = EAP_FIELDS.filter(([key]) => wanted.eap?.[key] !== found.eap?.[key]);
  return [...fields, ...eapFields.map(([, name]) => name)];
}

async function sameSecret(
  wanted: NetworkProfile,
  found: string,
  keyOf: KeySource,
): Promise<boolean> {
  if (wanted.password === found) return true;
  if (wanted.security === 'wep') return wepKey(wanted.password) === wepKey(found);
  if (wanted.security !== 'wpa2') return false;
  if (isRawPsk(found)) return (await keyOf(wanted)).toLowerCase() === found.toLowerCase();
  if (!isRawPsk(wanted.password)) return false;
  return (await derivePsk(wanted.ssid, found)) === wanted.password.toLowerCase();
}

function wepKey(key: string): string {
  return isHexWepKey(key) ? key.toLowerCase() : Buffer.from(key).toString('hex');
}
