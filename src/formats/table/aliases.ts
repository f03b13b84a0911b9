import { simplify, stem } from '../../spreadsheet/headers/simplify.js';
import { mapOptions } from '../../wifi/options.js';
import { FIELD_NAMES, IMPORT_FIELDS } from '../fields.js';
import type { ImportField } from '../source.js';

/** Of two headers for one field the stronger is read, and a tie is for the admin to settle. */
export const STRENGTH = { lastResort: 1, vague: 2, usual: 3, own: 4 } as const;

export interface HeaderMatch {
  field: ImportField;
  strength: number;
}

type Aliases = Partial<Record<ImportField, RegExp>>;

// Matched against simplified headers, after any leading "Wi-Fi", "wireless" or "network".
const PREFIX = /^(?:wifi|wlan|wireless|network)*/;
const IN_CLEAR = '(?:ascii|text|clear|plain|content|material){0,2}';
const SECRET =
  'pass(?:words?|phrase|code|key|wd)?|pwd?|[dimp]?psk|key|presharedkey|passwort|kennwort|motdepasse|contrasena|wachtwoord';
/** Says the opposite of hidden. */
const VISIBLE =
  /^(?:is|enabled?)?(?:ssid|name)?(?:visible|visibility|broadcast(?:ing|ed|s)?|advertised?|show)(?:ssid|network|name)?(?:enabled?)?$/;

/** As in "connectWhenNetworkNameIsHidden" and "Disable SSID broadcast". */
const HIDDEN_PHRASE =
  /^connect(?:when|if|even|to)\w*(?:hidden|no[nt]broadcast)\w*$|^(?:disable|suppress|ignore|no)(?:ssid)?broadcast(?:ssid)?$|^(?:ssid)?broadcast(?:ssid)?disabled?$|^hide(?:ssid|network)?(?:broadcast|name)(?:ssid)?$|^(?:stealth|cloak(?:ed)?)(?:mode)?$/;
/** The objects of a JSON network that hold its own settings, unlike "radius", "portal" or "proxy". */
const OWN_SECTION =
  /^(?:(?:wi?fi|wlan|wireless|network|ssid|wpa[23]?|psk|personal|auth(?:entication)?|security|encryption|credentials?|settings?|config(?:uration)?|options?|properties|attributes|advanced|general|basic|data|spec))+$/;
const BEARS_ON_SECURITY =
  /secur|auth(?!or)|crypt|cipher|wpa|wep|psk|sae|owe$|^(?:is)?open|eap|8021x|pmf|80211w|pairwise|keym|pass(?:w|ph|co|k|$)|key$|secret|hid(?:e|den)|visib|broadcast|stealth|cloak/;

const LONGEST_PATH = 200;

const USUAL: Aliases = {
  ...mapOptions(({ column }) => new RegExp(`^${simplify(column)}$`)),
  ssid: /^(?:e?ssids?(?:name|networkname|str)?|namessid)$/,
  password: new RegExp(
    `^(?:x|wpa[23]?|wep|security|ssid|shared)?${IN_CLEAR}(?:${SECRET}){1,2}${IN_CLEAR}$`,
  ),
  security:
    /^(?:security|encryption|auth|authentication|keymgmt|keymanagement)(?:type|mode|protocol|method)?s?$|^keytype$/,
  hidden: /^(?:is)?(?:ssid)?(?:hidden|hide|nonbroadcast)(?:ssid|network)?$|^scanssid$/,
  priority: /^prio(?:rity)?$/,
  groups: /^(?:tablet|device)?groups?(?:names?)?$/,
  note: /^(?:note|comment|remark)s?$/,
  eapMethod: /^eap(?:method|type)?$/,
  identity: /^(?:eap)?identity$|^eapuser(?:name)?$/,
  anonymousIdentity: /^(?:eap)?(?:anon|anonymous|outer)(?:identity|id)$/,
  phase2: /^(?:eap)?(?:phase2|inner)(?:auth|authentication|method)?$/,
  domain: /^(?:eap|server|radius)?domain(?:suffixmatch)?$/,
  ssidHex: /^(?:ssidhex|hexssid)$/,
  escaped: /^escaped$/,
};

const VAGUE: Aliases = {
  ssid: /^(?:names?|s|profiles?(?:name)?|)$/,
  password: /^(?:shared)?secret$/,
  security: /^type$/,
  hidden: new RegExp(`${VISIBLE.source}|${HIDDEN_PHRASE.source}`),
  note: /^description$/,
  identity: /^(?:user(?:name)?|login)$/,
  caCert: /^(?:root)?ca(?:cert|certificate)$/,
  proxy: /^(?:http)?proxy(?:server)?$/,
  proxyBypass: /^(?:bypass|no)proxy$|^proxy(?:exclusion|exception)s?(?:list)?$/,
  metered: /^ismetered$/,
  autoJoin: /^(?:is|allow)?auto(?:join|connect)(?:enabled)?$/,
};

export function matchHeader(header: string): HeaderMatch | undefined {
  const match = matchWord(simplify(header));
  if (match) return match;
  const nested = matchNested(header);
  if (nested) return nested;
  // As in "Hidden (Y/N)". The brackets may also say "old", so a plain header is preferred.
  const plain = matchWord(stem(header));
  if (!plain || (plain.field === 'password' && /crypt|hash|base64/i.test(header))) return undefined;
  return { field: plain.field, strength: saysHex(header) ? STRENGTH.lastResort : STRENGTH.vague };
}

/** A key inside a JSON network, such as "auth.psk" or "password.value". A plain key is preferred. */
function matchNested(header: string): HeaderMatch | undefined {
  if (!header.includes('.') || header.length > LONGEST_PATH) return undefined;
  const path = header.split('.').map(simplify);
  if (path.at(-1) === 'value') path.pop();
  const match = matchWord(path.pop() ?? '');
  if (!match || !path.every((section) => OWN_SECTION.test(section))) return undefined;
  return {
    field: match.field,
    strength: match.strength > STRENGTH.vague ? STRENGTH.vague : STRENGTH.lastResort,
  };
}

export function mayBearOnSecurity(header: string): boolean {
  return BEARS_ON_SECURITY.test(simplify(header));
}

export function saysHex(header: string): boolean {
  return simplify(header).includes('hex');
}

export function saysVisible(header: string): boolean {
  return VISIBLE.test(stem(header).replace(PREFIX, ''));
}

/** A name of the row, which need not be the network's. */
export function saysLabel(header: string): boolean {
  return /^(?:names?|profiles?(?:name)?)$/.test(simplify(header));
}

/** A secret that no EAP login has. */
export function saysSharedKey(header: string): boolean {
  return /psk|phrase|key/.test(simplify(header));
}

function matchWord(word: string): HeaderMatch | undefined {
  if (!word) return undefined;
  const rest = word.replace(PREFIX, '');
  const find = (aliases: Aliases): ImportField | undefined =>
    IMPORT_FIELDS.find((field) => aliases[field]?.test(rest));
  const usual = rest === 'name' && rest !== word ? 'ssid' : find(USUAL);
  if (usual) {
    // Beside "Password", a "PSK" column is as likely to be the one that is meant.
    const isOwn = usual !== 'password' && word === simplify(FIELD_NAMES[usual]);
    return { field: usual, strength: isOwn ? STRENGTH.own : STRENGTH.usual };
  }
  const vague = find(VAGUE);
  return vague && { field: vague, strength: STRENGTH.vague };
}
