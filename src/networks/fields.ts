// A network seen as the list of fields that a sheet, a form and the history name.
import * as z from 'zod/mini';
import {
  isEap,
  needsPassword,
  type Network,
  type NetworkPatch,
  type OptionsPatch,
} from '../wifi/network.js';
import { mapOptions, OPTIONS } from '../wifi/options.js';
import { applyPatch, changedFields, EAP_FIELDS } from '../wifi/rules.js';

export type Field = keyof NetworkPatch;

/** Together these are one way to sign in, so a mix of two networks' may be nobody's. */
const LOGIN_FIELDS: readonly Field[] = ['security', 'password', ...EAP_FIELDS, 'caCert'];
const PROXY_FIELDS: readonly Field[] = ['proxy', 'proxyBypass'];

export const fieldSchema = z.enum([
  'security',
  'password',
  'hidden',
  'priority',
  'groups',
  'note',
  ...EAP_FIELDS,
  ...OPTIONS.map(({ name }) => name),
]);

/** Every field, always in the same order. An option that is not set is `null`. */
export function valuesOf(network: Network): NetworkPatch {
  const { security, password, hidden, priority, groups, note, eap, options } = network;
  return {
    security,
    password,
    hidden,
    priority,
    groups,
    note,
    eapMethod: eap?.method,
    identity: eap?.identity,
    anonymousIdentity: eap?.anonymousIdentity,
    phase2: eap?.phase2,
    domain: eap?.domain,
    ...(mapOptions(({ name }) => options?.[name] ?? null) as OptionsPatch),
  };
}

export function differingFields(one: Network, other: Network): Field[] {
  return changedFields(one, other).filter((field) => field !== 'ssid');
}

/**
 * `base`, with these fields taken from `donor`. Where the mix would be invalid, or would pair one
 * kind of security with another's password, the fields that depend on each other stay as in `base`.
 */
export function withFieldsOf(base: Network, donor: Network, fields: readonly Field[]): Network {
  const leftBehind = differingFields(base, donor).filter((field) => !fields.includes(field));
  if (leftBehind.length === 0) return donor;
  const mix = (except: readonly Field[]): ReturnType<typeof applyPatch> => {
    const donated = valuesOf(donor);
    const taken = fields.filter((field) => !except.includes(field));
    const patch = Object.fromEntries(taken.map((field) => [field, donated[field]]));
    return applyPatch(base.ssid, undefined, { ...valuesOf(base), ...patch });
  };
  const splitsLogin =
    loginKind(base) !== loginKind(donor) &&
    leftBehind.some((field) => LOGIN_FIELDS.includes(field));
  const attempts = [...(splitsLogin ? [] : [[], PROXY_FIELDS]), LOGIN_FIELDS];
  for (const except of [...attempts, [...LOGIN_FIELDS, ...PROXY_FIELDS]]) {
    const { network, problems } = mix(except);
    if (problems.length === 0) return network;
  }
  return base;
}

/** A password carries over between the securities of one kind, as from wpa2 to wpa3. */
function loginKind({ security }: Network): string {
  if (!needsPassword(security)) return 'none';
  if (isEap(security)) return 'eap';
  return security === 'wep' ? 'wep' : 'passphrase';
}
