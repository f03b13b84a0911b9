// The history shows a token's name beside what it did, so one name must not read as another.
import { hostname } from 'node:os';
import { WifleetError } from '../common/errors.js';

const MAX_CHARACTERS = 60;
/** The name under which the history lists what wifleet does by itself. */
const WATCH = 'watch';
/** Persian and the Indic scripts need the two joiners. */
const INVISIBLE = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u;

/** For each character, the Cyrillic and Greek letters, or the marks, that are drawn like it. */
const LOOKALIKES: Record<string, string> = {
  a: 'аАαΑ',
  b: 'ВΒ',
  c: 'сС',
  d: 'ԁ',
  e: 'еЕΕ',
  h: 'һҺНΗ',
  i: 'іІıιΙ',
  j: 'јЈ',
  k: 'КΚ',
  l: 'ӏ',
  m: 'МΜ',
  n: 'Ν',
  o: 'оОοΟ',
  p: 'рРρΡ',
  q: 'ԛԚ',
  s: 'ѕЅ',
  t: 'ТΤ',
  v: 'ν',
  w: 'ԝԜ',
  x: 'хХΧ',
  y: 'уУΥ',
  z: 'Ζ',
  "'": '‘’ʼ`',
  '-': '‐–—−',
};
const PLAIN = new Map(
  Object.entries(LOOKALIKES).flatMap(([plain, others]) =>
    Array.from(others, (other) => [other, plain] as const),
  ),
);

export function requireValidName(name: string): void {
  const isReadable = !INVISIBLE.test(name) && /[\p{L}\p{N}\p{S}]/u.test(appearance(name));
  if (!isReadable || Array.from(name).length > MAX_CHARACTERS) {
    throw new WifleetError(
      'INVALID_INPUT',
      `A token's name is one line of up to ${MAX_CHARACTERS} visible characters, with a letter or a digit. Pick another.`,
    );
  }
}

/** Says whom this name could be mistaken for, if anybody. */
export function findConfusion(name: string, otherTokens: string[]): WifleetError | undefined {
  const seen = appearance(name);
  if (seen === WATCH) {
    const message = `The history shows "${WATCH}" for what wifleet does by itself. Pick another name.`;
    return new WifleetError('INVALID_INPUT', message);
  }
  if (seen.endsWith(`@${appearance(hostname())}`)) {
    const message = `The history shows names that end in "@${hostname()}" for this computer's own users. Pick another name.`;
    return new WifleetError('INVALID_INPUT', message);
  }
  const other = otherTokens.find((one) => appearance(one) === seen);
  if (other === undefined) return undefined;
  const message = `That name could be mistaken for the token "${other}". Pick one that looks different.`;
  return new WifleetError('CONFLICT', message);
}

/** Equal for names that differ only in capitals, spacing, unseen characters or lookalike letters. */
function appearance(name: string): string {
  return Array.from(name.normalize('NFKD'), (character) => PLAIN.get(character) ?? character)
    .join('')
    .toLowerCase()
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[\s\u2800]+/g, ' ')
    .trim();
}
