/** Ignores capitals, accents and spaces, so that "muller" finds "Müller" and "flat1" "Flat 1". */
export function matchesSearch(texts: (string | null)[], search: string): boolean {
  const wanted = fold(search);
  return texts.some((text) => text !== null && fold(text).includes(wanted));
}

function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\p{Diacritic}\s]/gu, '')
    .toLowerCase();
}
