// What becomes of the fields of a block that we replace.
import { EXTRAS } from '../losses.js';
import type { Extra } from '../store-document.js';

/** What we write ourselves, or what Android would set again. */
const MANAGED = [
  ...['ssid', 'scan_ssid', 'priority', 'id_str', 'disabled', 'bssid', 'key_mgmt'],
  ...['psk', 'mem_only_psk', 'sae_password', 'wep_key0', 'wep_tx_keyidx'],
  ...['identity', 'anonymous_identity', 'password', 'eap', 'phase2'],
  ...['ca_cert', 'ca_path', 'domain_suffix_match'],
];
/** These go with a kind of security, and Android writes them into every block of that kind. */
const ROUTINE = new Set([
  ...MANAGED,
  ...['proto', 'pairwise', 'group', 'auth_alg', 'ieee80211w', 'proactive_key_caching'],
  ...['engine', 'engine_id', 'autojoin'],
]);
const KNOWN = new Map<string, Extra>([
  ['subject_match', EXTRAS.serverNames],
  ['altsubject_match', EXTRAS.serverNames],
  ['domain_match', EXTRAS.serverNames],
  ['wep_key1', EXTRAS.wepKeys],
  ['wep_key2', EXTRAS.wepKeys],
  ['wep_key3', EXTRAS.wepKeys],
  ['sae_password_id', { name: "its WPA3 password's identifier", survivesEdit: false }],
  ['client_cert', EXTRAS.clientCertificate],
  ['private_key', EXTRAS.clientCertificate],
  ['key_id', EXTRAS.clientCertificate],
]);

/** Whether a block that is edited in place keeps a field that we do not write. */
export function survivesEdit(name: string): boolean {
  return !MANAGED.includes(name) && (KNOWN.get(name)?.survivesEdit ?? true);
}

export function readExtras(names: readonly string[]): Extra[] {
  const extras = names
    .filter((name) => !ROUTINE.has(name))
    .map((name) => KNOWN.get(name) ?? { name: `its setting ${name}`, survivesEdit: true });
  return [...new Set(extras)];
}
