import { visibleName } from '../common/text.js';
import {
  type EapSettings,
  isEap,
  isRawPsk,
  needsPassword,
  type Network,
  type NetworkField,
  type NetworkPatch,
  type Security,
} from './network.js';
import { mapOptions, mergeOptions } from './options.js';
import { type Ssid, ssidLabel } from './ssid.js';

export interface FieldProblem {
  field: NetworkField;
  message: string;
}

/** What is wrong with each field, worded to follow the network's name. */
type Faults = Partial<Record<NetworkField, string | undefined>>;

export const MAX_PRIORITY = 999_999;
export const MIN_PASSPHRASE_BYTES = 8;
export const EAP_FIELDS = [
  'eapMethod',
  'identity',
  'anonymousIdentity',
  'phase2',
  'domain',
] as const;
const MAX_PASSPHRASE_BYTES = 63;
export const MAX_SSID_BYTES = 32;
const MAX_NOTE_LENGTH = 1000;
const MAX_GROUP_LENGTH = 64;
const MAX_GROUPS = 100;
/** Written as hex after its key, this fits a conf line with room to spare. */
const MAX_EAP_BYTES = 200;
export const WEP_KEY_BYTES = [5, 13, 16];
const UNWRITABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]/u;
const DOMAIN = /^[\w-]+(?:[.;][\w-]+)*$/;

/**
 * The network that `patch` makes of `stored`, which may be kept only if there are no problems.
 * `name` is what the messages call it.
 */
export function applyPatch(
  ssid: Ssid,
  stored: Network | undefined,
  patch: NetworkPatch,
  name = `"${ssidLabel(ssid)}"`,
): { network: Network; problems: FieldProblem[] } {
  const security = patch.security ?? impliedSecurity(stored, patch);
  const { options, faults: optionFaults } = mergeOptions(stored?.options, patch, security);
  const network: Network = {
    ssid,
    security,
    password: needsPassword(security) ? (patch.password ?? stored?.password ?? '') : '',
    hidden: patch.hidden ?? stored?.hidden ?? false,
    priority: patch.priority ?? stored?.priority ?? 0,
    eap: isEap(security) ? mergeEap(stored?.eap, patch) : null,
    ...(options && { options }),
    groups: normaliseGroups(patch.groups ?? stored?.groups ?? []),
    note: (patch.note ?? stored?.note ?? '').replace(/\r\n?/g, '\n').trim(),
  };
  const faults: Faults = {
    ssid: ssidFault(ssid),
    password: passwordFault(network, patch),
    priority: priorityFault(network.priority),
    groups: groupsFault(network.groups),
    note: noteFault(network.note),
    ...(network.eap ? eapFaults(network.eap) : strayEapFault(security, patch)),
    ...optionFaults,
  };
  const problems = (Object.keys(faults) as NetworkField[]).flatMap((field) =>
    faults[field] ? [{ field, message: `${name} ${faults[field]}` }] : [],
  );
  return { network, problems };
}

/** Group names compare without regard to case, so they are kept in lower case. */
export function groupName(text: string): string {
  return visibleName(text).toLowerCase().normalize();
}

export function normaliseGroups(names: string[]): string[] {
  return [...new Set(names.map(groupName))].filter(Boolean).sort();
}

export function groupProblem(name: string): string | undefined {
  const group = groupName(name);
  if (!group || group.length > MAX_GROUP_LENGTH) {
    return `A group name has 1 to ${MAX_GROUP_LENGTH} characters.`;
  }
  return /[,;|]/.test(group) || UNWRITABLE.test(group)
    ? 'A group name cannot hold a comma, a semicolon, "|" or a control character.'
    : undefined;
}

export function changedFields(before: Network, after: Network): NetworkField[] {
  const [was, is] = [comparable(before), comparable(after)];
  return (Object.keys(was) as NetworkField[]).filter((field) => was[field] !== is[field]);
}

function comparable(network: Network): Record<NetworkField, unknown> {
  const { ssid, security, password, hidden, priority, groups, note, eap } = network;
  return {
    ssid,
    security,
    password,
    hidden,
    priority,
    groups: groups.join(),
    note,
    eapMethod: eap?.method,
    identity: eap?.identity,
    anonymousIdentity: eap?.anonymousIdentity ?? '',
    phase2: eap?.phase2,
    domain: eap?.domain,
    ...mapOptions(({ name }) => network.options?.[name]),
  };
}

function impliedSecurity(stored: Network | undefined, patch: NetworkPatch): Security {
  return stored && (needsPassword(stored.security) || !patch.password) ? stored.security : 'wpa2';
}

function mergeEap(stored: EapSettings | null | undefined, patch: NetworkPatch): EapSettings {
  return {
    method: patch.eapMethod ?? stored?.method ?? 'peap',
    identity: patch.identity ?? stored?.identity ?? '',
    anonymousIdentity: patch.anonymousIdentity ?? stored?.anonymousIdentity ?? '',
    phase2: patch.phase2 ?? stored?.phase2 ?? 'mschapv2',
    domain: (patch.domain ?? stored?.domain ?? '').trim(),
  };
}

function ssidFault(ssid: Ssid): string | undefined {
  const bytes = ssid.length / 2;
  return bytes < 1 || bytes > MAX_SSID_BYTES
    ? `has ${bytes} bytes, and an SSID has 1 to ${MAX_SSID_BYTES}. A letter outside ASCII takes 2 to 4.`
    : undefined;
}

function passwordFault({ security, password }: Network, patch: NetworkPatch): string | undefined {
  if (!needsPassword(security)) {
    return patch.password
      ? `is ${security}, which takes no password. Remove the password, or change the security.`
      : undefined;
  }
  if (!password) return 'has no password. Give one, or set its security to open.';
  if (isEap(security)) return eapTextFault(password, 'a password');
  if (UNWRITABLE.test(password)) return controlFault('a password');
  return security === 'wep' ? wepKeyFault(password) : passphraseFault(password, security);
}

function passphraseFault(password: string, security: Security): string | undefined {
  if (isRawPsk(password)) {
    return security === 'wpa3'
      ? 'is wpa3, which takes no raw key. Give the passphrase.'
      : undefined;
  }
  const bytes = Buffer.byteLength(password);
  if (bytes < MIN_PASSPHRASE_BYTES) {
    return `has ${size(password)} and needs ${MIN_PASSPHRASE_BYTES}.${lostZeroHint(password)}`;
  }
  return bytes > MAX_PASSPHRASE_BYTES
    ? `has ${size(password)} and may have ${MAX_PASSPHRASE_BYTES}. A raw wpa2 key is exactly 64 hex digits.`
    : undefined;
}

function wepKeyFault(key: string): string | undefined {
  const bytes = Buffer.byteLength(key);
  const isHex = /^[0-9a-f]+$/i.test(key);
  return WEP_KEY_BYTES.includes(bytes) || (isHex && WEP_KEY_BYTES.includes(bytes / 2))
    ? undefined
    : `has ${size(key)}, and a WEP key has 5, 13 or 16, or 10, 26 or 32 hex digits.${lostZeroHint(key)}`;
}

function size(text: string): string {
  const bytes = Buffer.byteLength(text);
  return `${bytes} ${bytes === text.length ? 'character' : 'byte'}${bytes === 1 ? '' : 's'}`;
}

function lostZeroHint(password: string): string {
  return /^\d+$/.test(password)
    ? ' If it began with 0, format the column as Text and type it again.'
    : ' Check that it is complete.';
}

function controlFault(what: string): string {
  return `has ${what} with a line break, a tab or another control character. Type it again.`;
}

function eapTextFault(text: string, what: string): string | undefined {
  if (UNWRITABLE.test(text)) return controlFault(what);
  return Buffer.byteLength(text) > MAX_EAP_BYTES
    ? `has ${what} of ${size(text)}. Shorten it to ${MAX_EAP_BYTES}.`
    : undefined;
}

function eapFaults({ method, identity, anonymousIdentity, phase2, domain }: EapSettings): Faults {
  return {
    identity: identity
      ? eapTextFault(identity, 'an identity')
      : 'is eap and has no identity. Give the user name that the tablets sign in with.',
    anonymousIdentity: eapTextFault(anonymousIdentity, 'an anonymous identity'),
    phase2:
      method === 'peap' && (phase2 === 'pap' || phase2 === 'mschap')
        ? `uses peap, which Android does not pair with ${phase2}. Choose mschapv2 or gtc, or the method ttls.`
        : undefined,
    domain:
      domain.length <= MAX_EAP_BYTES && DOMAIN.test(domain)
        ? undefined
        : "is eap and needs the domain on its server's certificate, such as radius.example.edu.",
  };
}

function strayEapFault(security: Security, patch: NetworkPatch): Faults {
  const field = EAP_FIELDS.find((name) => patch[name]);
  const fault = `is ${security}, which takes no EAP settings. Remove them, or set its security to eap.`;
  return field ? { [field]: fault } : {};
}

function priorityFault(priority: number): string | undefined {
  return Number.isInteger(priority) && priority >= 0 && priority <= MAX_PRIORITY
    ? undefined
    : `needs a priority that is a whole number from 0 to ${MAX_PRIORITY}.`;
}

function groupsFault(groups: string[]): string | undefined {
  if (groups.length > MAX_GROUPS) return `has ${groups.length} groups and may have ${MAX_GROUPS}.`;
  const problem = groups.map(groupProblem).find(Boolean);
  return problem && `has a group that cannot be kept. ${problem}`;
}

function noteFault(note: string): string | undefined {
  if (note.length > MAX_NOTE_LENGTH) {
    return `has a note of ${note.length} characters. Shorten it to ${MAX_NOTE_LENGTH}.`;
  }
  return UNWRITABLE.test(note.replace(/[\t\n]/g, ''))
    ? 'has a note with a control character. Type it again.'
    : undefined;
}
