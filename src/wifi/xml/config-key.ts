// The ConfigKey that Android computes for an entry (WifiConfiguration.getKey), and checks on load.
import { androidHas } from '../android-versions.js';
import { isEap, type NetworkProfile, type Security } from '../network.js';
import type { KeyForm } from '../store-document.js';
import { xmlSsidText } from '../support.js';
import { listedTypes, securityOfType, type Values } from './read-security.js';
import { KINDS } from './vocabulary.js';

export interface EntryKey {
  /** What Android computes, in the plain form. */
  key: string;
  /** The form in which the entry has it. `any` is for a key that is taken on trust. */
  form: KeyForm | 'any' | 'wrong';
}

export function configKey(network: NetworkProfile, api: number, form: KeyForm = 'plain'): string {
  return ssidValue(network) + (form === 'dashed' ? '-' : '') + suffixOf(network.security, api);
}

/** Android 14 matches a hex SSID only in lower case, which is how we hold it. */
export function ssidValue({ ssid }: NetworkProfile): string {
  const text = xmlSsidText(ssid);
  return text === undefined ? ssid : `"${text}"`;
}

export function readKey(config: Values, security: Security | undefined, api: number): EntryKey {
  const stored = config.text('ConfigKey');
  const keyed = keyedSecurity(config, security, api);
  // These kinds have keys of other forms.
  if (!keyed || config.text('FQDN')) return { key: stored, form: 'any' };
  const ssid = config.text('SSID');
  const user = config.text('Shared') === 'false' ? (/-\d{1,9}$/.exec(stored)?.[0] ?? '-0') : '';
  // Newer releases put a hex SSID into the key in lower case.
  const isLowered = !ssid.startsWith('"') && stored.startsWith(ssid.toLowerCase());
  const [name, rest] = [isLowered ? ssid.toLowerCase() : ssid, suffixOf(keyed, api) + user];
  const key = name + rest;
  if (stored === key) return { key, form: 'plain' };
  return { key, form: stored === `${name}-${rest}` ? 'dashed' : 'wrong' };
}

/** The form that most entries have. The first settles a tie, as ours come after the tablet's own. */
export function prevailingForm(entries: readonly EntryKey[]): KeyForm | null {
  const forms = entries
    .map(({ form }) => form)
    .filter((form) => form === 'plain' || form === 'dashed');
  const lead = forms.reduce((sum, form) => sum + (form === 'dashed' ? 1 : -1), 0);
  if (lead === 0) return forms[0] ?? null;
  return lead > 0 ? 'dashed' : 'plain';
}

export function fitsForm({ form }: EntryKey, storeForm: KeyForm | null): boolean {
  return form === 'any' || form === storeForm;
}

function suffixOf(security: Security, api: number): string {
  return KINDS[security === 'eap-wpa3' && !androidHas(api, 'securityParams') ? 'eap' : security]
    .suffix;
}

function keyedSecurity(
  config: Values,
  security: Security | undefined,
  api: number,
): Security | undefined {
  // The key follows the first listed type, even one that Android added.
  const [first] = listedTypes(config);
  if (first) return securityOfType(first.type);
  // From 13, Android weighs the ciphers too, and only warns of a mismatch.
  const isEither = androidHas(api, 'lenientKeys') && config.text('RequirePMF') === 'true';
  if (!isEither || !isEap(security)) return security;
  return config.text('ConfigKey').endsWith(KINDS['eap-wpa3'].suffix) ? 'eap-wpa3' : 'eap';
}
