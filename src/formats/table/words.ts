import { simplify } from '../../spreadsheet/headers/simplify.js';
import type { EapMethod, Phase2Method, Security } from '../../wifi/network.js';

function lookUp<T>(words: [T, RegExp][], text: string): T | undefined {
  const word = simplify(text);
  return words.find(([, pattern]) => pattern.test(word))?.[0];
}

// A network that offers WPA2 beside WPA3 is wpa2, which every Android can join.
const SECURITY_WORDS: [Security, RegExp][] = [
  [
    'open',
    /^(?:open(?:network|system|none|owe|enhanced(?:open)?)?|(?:none|owe|enhancedopen)open|none|nopass(?:word)?|no(?:security|encryption)|unsecured|unencrypted)$/,
  ],
  ['owe', /^(?:wpa3)?(?:owe|enhancedopen){1,2}$/],
  ['wep', /^(?:wep(?:40|64|104|128)?(?:bit|psk)?|shared)$/],
  ['wpa3', /^(?:wpa3|sae)(?:sae|personal|psk|only|aes|ccmp)*$/],
  ['eap-wpa3', /^(?:eapwpa3|wpa3(?:enterprise|ent|eap|peap|ttls|(?:ieee)?8021x)+(?:only|aes)?)$/],
  [
    'eap',
    /^(?:wpa[23]?)*(?:enterprise|ent|eap|peap|ttls|(?:ieee)?8021x|radius)+(?:aes|mschapv2)?$/,
  ],
  [
    'wpa2',
    /^(?=.*(?:wpa(?!3)|psk|personal|presharedkey|(?:sae|wpa3)(?:mixed|transition)))(?:wpa[123]{0,2}|[dimp]?psk2?|rsn|ess|wps|personal|presharedkey|sae|mixed|mode|transition(?:al)?|aes|tkip|ccmp|and|or)+$/,
  ],
];

const FLAG_WORDS: [boolean, RegExp][] = [
  [true, /^(?:y|yes|true|t|1|on|x|enabled?|ja|oui|si|wahr|vrai|verdadero)$/],
  [false, /^(?:n|no|false|f|0|off|disabled?|nein|non|nee|falsch|faux|falso)$/],
];

/** These mean the same under "Hidden" and under "Visible". */
const HIDDEN_WORDS: [boolean, RegExp][] = [
  [true, /^(?:hidden|hide|invisible|not(?:visible|broadcast))$/],
  [false, /^(?:visible|show|nothidden|broadcast(?:ing)?)$/],
];

const METHOD_WORDS: [EapMethod, RegExp][] = [
  ['peap', /^(?:eap)?peap(?:v0)?$/],
  ['ttls', /^(?:eap)?ttls$/],
];

const PHASE2_WORDS: [Phase2Method, RegExp][] = [
  ['mschapv2', /^(?:auth)?(?:eap)?mschapv?2$/],
  ['mschap', /^(?:auth)?mschap(?:v1)?$/],
  ['gtc', /^(?:auth)?(?:eap)?gtc$/],
  ['pap', /^(?:auth)?pap$/],
];

export function readSecurity(text: string): Security | undefined {
  return lookUp(SECURITY_WORDS, text);
}

export function readFlag(text: string): boolean | undefined {
  if (/^[✓✔☑✅]\ufe0f?$/u.test(text)) return true;
  if (/^[-–—☐]?$/u.test(text)) return false;
  const number = /^([01])[.,]0+$/.exec(text)?.[1];
  return lookUp(FLAG_WORDS, number ?? text);
}

export function readHidden(text: string): boolean | undefined {
  return lookUp(HIDDEN_WORDS, text) ?? readFlag(text);
}

export function readVisible(text: string): boolean | undefined {
  const isHidden = lookUp(HIDDEN_WORDS, text);
  return isHidden === undefined ? readFlag(text) : !isHidden;
}

export function readEapMethod(text: string): EapMethod | undefined {
  return lookUp(METHOD_WORDS, text);
}

export function readPhase2(text: string): Phase2Method | undefined {
  return lookUp(PHASE2_WORDS, text);
}

/** "1,000" and "1.000" are refused: either is a thousand in one country and one in another. */
export function readPriority(text: string): number | undefined {
  if (text === '') return 0;
  const number = text.normalize('NFKC').replace(',', '.');
  return /^\+?\d+(?:\.00?|(?:\.\d+)?e\+?\d+)?$/i.test(number) ? Number(number) : undefined;
}

/** "WPA2-PSK" and "enterprise" are long enough to pass for a passphrase. */
export function readsLikeSecurity(password: string): boolean {
  return /^[\w ./+-]+$/.test(password) && readSecurity(password) !== undefined;
}
