import { isConsoleGarbled } from './console-garble.js';
import type { Doubt } from './table.js';

const RETYPE = 'Format the column as Text and type it again.';
const GARBLED = /\ufffd|[ÂÃ][\u0080-\u00bfŒœŠšŸŽžƒˆ˜–—‘-„†-•…‰‹›€™]|â€/;
/** Real names can come close to these, so they only raise a warning. */
const MAYBE_GARBLED = [
  // One byte of a DOS code page read as Windows', as in "Caf‚", or the reverse, as in "CafΘ".
  /\p{L}[‚„ƒ†‡ˆ‰\u0081]|\p{Ll}”\p{Ll}|[a-z][ΘΦΣⁿ▀]|[a-z]Ú(?![a-z])/u,
  // UTF-8 read in another DOS code page, as in "Caf├ę", or on an old Mac, as in "Caf√©".
  /[├┼╨╤√][^\p{ASCII}─]|\p{L}─[^\p{ASCII}─]|‚Ä\P{ASCII}/u,
  // UTF-8 read in Windows' Central European code page, as in "CafĂ©".
  /\p{Ll}[ĂÄĹ]\P{ASCII}|[ĂĹ](?:[^\p{ASCII}\p{L}]|[Ľłź])/u,
  // UTF-8 read in Windows' Cyrillic code page, as in "CafГ©" and "Р”РѕРј".
  /[a-z]Г[^\p{ASCII}А-я]|(?:[РС][^\p{ASCII}А-я]){2}/u,
];
const MASK = /^(?:[*•●]{4,}|[<[(](?:hidden|redacted|removed|encrypted|masked)[>\])])$/i;
/** What a script writes where it could not read a password. */
const PLACEHOLDER = new RegExp(
  `^(?:error )?(?:(?:the )?(?:password|passphrase|key(?: content)?|security key) (?:is |was )?)?(?:${[
    'not (?:found|available|set|stored|saved|present|applicable|shown|provided|specified|configured|required|readable|retrieved)',
    'no (?:password|passphrase|key|psk|data|value|access)(?: (?:found|available|set|stored|saved|required))?',
    "(?:could not|cannot|can't|unable to|failed to) (?:be )?(?:read|retrieved?|get|find|found|decrypt(?:ed)?)(?: (?:the )?(?:password|key))?",
    '(?:access|permission) (?:is )?denied',
    '(?:requires|needs|run as) admin(?:istrator)?(?: rights)?',
    'unavailable|unknown|undefined|missing|absent|redacted|encrypted|empty|null|none|error|n/a',
    'nicht (?:gefunden|verfügbar|vorhanden)|non (?:disponible|trouvé)|introuvable|no (?:disponible|encontrad[ao])',
  ].join('|')})$`,
  'i',
);
const LONGEST_PLACEHOLDER = 80;

/** What spreadsheets, editors and word processors do to a name or a password. The first match counts. */
const SIGNS: [Pick<RegExp, 'test'>, Doubt['level'], string][] = [
  [
    /^\s*[+-]?\d+(?:[.,]\d+)?E[+-]\d{2,3}\s*$/i,
    'altered',
    `a spreadsheet turned it into a number in scientific notation, and digits are lost. ${RETYPE}`,
  ],
  [
    /^(?:#(?:NAME\?|REF!|VALUE!|DIV\/0!|NUM!|NULL!|ERROR!|SPILL!|N\/A)|Err:5\d\d)$/,
    'altered',
    `it holds a spreadsheet's error in place of the value. ${RETYPE}`,
  ],
  [
    { test: isGarbled },
    'altered',
    'letters were garbled when the file was opened in the wrong encoding. Type it again, and save as CSV UTF-8.',
  ],
  [
    MASK,
    'altered',
    'it is a mask in place of the value. Export the list again, with its passwords shown.',
  ],
  [
    { test: mayBeGarbled },
    'suspect',
    'it is kept as it is, but a letter looks garbled by a wrong encoding. Check it.',
  ],
  [
    /^\s|\s$/,
    'suspect',
    'it begins or ends with a space, which is kept. Remove it if it is a slip.',
  ],
  [
    /[\u00a0\u00ad\u200b\u200e\u200f\u202a-\u202f\u2060\ufeff]/,
    'suspect',
    'it holds an invisible character or a no-break space, which is kept. Type it again if it was pasted.',
  ],
  [
    /^"[^"]+(?:$|[,;\t]")|^[^"]+"$/,
    'suspect',
    'it has a lone quote (") at one end, which is kept. Remove it if it is a slip.',
  ],
  [
    /^'[=+\-@\d]/,
    'suspect',
    'it begins with an apostrophe, which is kept. Remove it if it only marks the cell as text.',
  ],
  [
    /^(?:\d{1,2}-(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?:-\d+)?|\d\d?\/\d\d?\/\d{4})$/,
    'suspect',
    'it is kept as it is, but looks like a date. Check that a spreadsheet did not make it one.',
  ],
  [
    /^(?:[1-9]\d{14}0+|\d+\.0|\d{1,3}(?:,\d{3}){2,}|#{8,})$/,
    'suspect',
    'it is kept as it is, but looks like a number that a spreadsheet rounded or formatted. Check it.',
  ],
];

export function doubtText(text: string): Doubt | undefined {
  const sign = SIGNS.find(([pattern]) => pattern.test(text));
  return sign && { level: sign[1], text: sign[2] };
}

function isGarbled(text: string): boolean {
  return GARBLED.test(text) || isConsoleGarbled(text);
}

export function mayBeGarbled(text: string): boolean {
  return isGarbled(text) || MAYBE_GARBLED.some((sign) => sign.test(text));
}

export function isPlaceholder(password: string): boolean {
  if (password.length > LONGEST_PLACEHOLDER) return false;
  return PLACEHOLDER.test(password.replace(/[\s<>[\]()_*.:-]+/g, ' ').trim());
}

export function isMask(text: string): boolean {
  return MASK.test(text);
}
