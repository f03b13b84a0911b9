export function indented(title: string, lines: readonly string[]): string[] {
  return [title, ...lines.map((line) => `  ${line}`)];
}

/** `a 2, b 1`, in the order of first sight. */
export function tally(words: Iterable<string>): string {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return Array.from(counts, ([word, count]) => `${word} ${count}`).join(', ') || 'none';
}

/** Gives a function that lets only these words through. Whatever else it meets might be a secret. */
export function allowList(words: string): (word: string | undefined) => string {
  const allowed = new Set(words.trim().split(/\s+/));
  return (word = '') => (allowed.has(word) ? word : '(other)');
}

/** Sizes, and the marks that a terminal or a cut-off read leaves. */
export function describeBytes(bytes: Buffer): string {
  const text = bytes.toString('latin1');
  const count = (mark: string): number => text.split(mark).length - 1;
  return `${bytes.length} bytes, ${count('\n')} LF, ${count('\r')} CR, ${count('\0')} NUL`;
}
