const LONGEST_WORD = 100;

/** Lower-case letters and digits only, so that case, spacing, accents and punctuation do not matter. */
export function simplify(text: string): string {
  return text
    .trim()
    .slice(0, LONGEST_WORD)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A header without what it says in brackets, as in "Hidden (Y/N)". */
export function stem(header: string): string {
  return simplify(header.split(/[([]/, 1)[0] ?? '');
}
