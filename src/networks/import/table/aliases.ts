import { FIELD_NAMES, IMPORT_FIELDS } from '../fields.js';
import type { ImportField } from '../import.types.js';
import { simplify } from './words.js';

/** Of two headers for one field the stronger is read, and a tie is for the admin to settle. */
export const STRENGTH = { vague: 1, usual: 2, own: 3 } as const;

export interface HeaderMatch {
  field: ImportField;
  strength: number;
}

type Aliases = Partial<Record<ImportField, RegExp>>;

// Matched against simplified headers, after any leading "Wi-Fi", "wireless" or "network".
const PREFIX = /^(?:wifi|wlan|wireless|network)*/;

const USUAL: Aliases = {
  ssid: /^(?:e?ssids?(?:name|networkname)?|namessid)$/,
  password:
    /^(?:wpa[23]?|wep|security|ssid)?(?:pass(?:words?|phrase|code|key|wd)?|pwd?|psk|key|presharedkey|passwort|kennwort|motdepasse|contrasena|wachtwoord){1,2}$/,
  security: /^(?:security|encryption|auth|authentication|keymgmt)(?:type|mode|protocol|method)?$/,
  hidden: /^(?:is)?(?:hidden|hide)(?:ssid|network)?$|^scanssid$|^ssidhidden$/,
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
  ssid: /^(?:names?|s|)$/,
  password: /^(?:shared)?secret$/,
  security: /^type$/,
  note: /^description$/,
  identity: /^(?:user(?:name)?|login)$/,
};

export function matchHeader(header: string): HeaderMatch | undefined {
  const match = matchWord(simplify(header));
  if (match) return match;
  // As in "Hidden (Y/N)". The brackets may also say "old", so a plain header is preferred.
  const plain = matchWord(simplify(header.split(/[([]/, 1)[0] ?? ''));
  return plain && { field: plain.field, strength: STRENGTH.vague };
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
