// Android's verdict on a network (WifiConfiguration.NetworkSelectionStatus), in plain words.
import type { Put, StoredNetwork } from './store-document.js';

export const SIGN_IN_FIELDS = [
  ...['security', 'password', 'identity', 'anonymousIdentity'],
  ...['eapMethod', 'phase2', 'domain', 'caCert'],
];

const REASONS: [RegExp, string][] = [
  [/WRONG_PASSWORD/, 'the password was refused'],
  [/NO_CREDENTIALS|NO_SUBSCRIPTION/, 'its sign-in details are missing or not valid'],
  [/TLS_VERSION/, 'the server and the tablet have no TLS version in common'],
  [/AUTH/, 'signing in failed, as with a wrong password or certificate'],
  [/DHCP/, 'the network gave it no address'],
  [/DNS/, 'the network could not look up names'],
  [/ASSOCIATION/, 'the access point turned it away'],
  [/TRANSITION_DISABLE/, 'the access point no longer takes this kind of security'],
  [/NO_INTERNET/, 'the network has no internet'],
  [/BAD_LINK|CONSECUTIVE_FAILURES/, 'the connection kept failing'],
  [/WIFI_MANAGER|USER/, 'a person or an app switched it off'],
];

/**
 * Reasons that a person or an app chose. Android records its own finding of no internet and the
 * user's "do not stay connected" alike, and writing the network again would cure neither.
 */
const CHOSEN_REASON = /_ENABLE$|BY_WIFI_MANAGER|USER_ACTION|USER_SWITCH|NO_INTERNET|WPS_START/;

export function isChosenReason(reason: string): boolean {
  return CHOSEN_REASON.test(reason);
}

/** Why Android gave up on a network, from its own constant. */
export function describeDisabled(reason: string | undefined): string {
  if (!reason) return 'Android gave up on it, as after a wrong password';
  const words = REASONS.find(([pattern]) => pattern.test(reason))?.[1];
  return `Android gave up on it: ${words ?? `its reason is ${reason}`}`;
}

/** What an entry records of a permanent verdict. */
export function permanentVerdict(
  reason: string,
): Pick<StoredNetwork, 'disabled' | 'disabledReason'> {
  if (CHOSEN_REASON.test(reason)) return { disabled: false };
  return reason ? { disabled: true, disabledReason: reason } : { disabled: true };
}

/** Whether past joins say nothing of what the put writes, as in WifiConfigurationUtil.hasCredentialChanged. */
export function outdatesEvidence({ fields }: Put, old: StoredNetwork | undefined): boolean {
  // An encrypted password may have been any.
  if (!old || old.password === null || !fields) return true;
  return fields.some((field) => SIGN_IN_FIELDS.includes(field));
}
