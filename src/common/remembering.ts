const MOST_ENTRIES = 10_000;
const LONGEST_KEY = 4000;

/** A bounded memory for results that many tablets share. They must be treated as read-only. */
export function remembering<Value>(): (key: string, compute: (key: string) => Value) => Value {
  const values = new Map<string, Value>();
  return (key, compute) => {
    const known = values.get(key);
    if (known !== undefined) return known;
    if (key.length > LONGEST_KEY) return compute(key);
    // A slice of a file would keep the whole file in memory, so the key is copied.
    const copy = Buffer.from(key, 'utf16le').toString('utf16le');
    const value = compute(copy);
    if (values.size === MOST_ENTRIES) values.clear();
    values.set(copy, value);
    return value;
  };
}
