export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `"a", "b", "c" and 4 more` */
export function nameSome(names: readonly string[], most = 3): string {
  const shown = names.slice(0, most).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

/** Text from a tablet or a file must not move the cursor or start a line of its own. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\ufffd');
}

/** "Apt 2" before "Apt 10", in any case. A collator would cost each command 60 ms to load. */
export function naturalKey(name: string): string {
  return `${name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/\d+/g, (digits) => digits.padStart(32, '0'))}\0${name}`;
}

export function byKey(a: { key: string }, b: { key: string }): number {
  return a.key < b.key ? -1 : Number(a.key > b.key);
}

export function sortedNaturally<T>(items: Iterable<T>, nameOf: (item: T) => string): T[] {
  return Array.from(items, (item) => ({ item, key: naturalKey(nameOf(item)) }))
    .sort(byKey)
    .map(({ item }) => item);
}

/** One character for each byte, to go into a file that is held as latin1. */
export function utf8AsLatin1(text: string): string {
  const isAscii = Buffer.byteLength(text) === text.length;
  return isAscii ? text : Buffer.from(text).toString('latin1');
}

/** The number of the line that holds this offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (text[at] === '\n') line++;
  return line;
}

/** Joiners and variation selectors shape emoji and some scripts, so only after Latin text are they strays. */
const INVISIBLE =
  /(?<=^|[\p{ASCII}\p{Script=Latin}])\p{Default_Ignorable_Code_Point}+|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff]/gu;

/** The name of a group or a tablet as it looks, so that two which look alike are the same. */
export function visibleName(text: string): string {
  return text
    .replace(INVISIBLE, '')
    .replace(/\p{Zs}/gu, ' ')
    .trim();
}
