const MOST_ENTRIES = 10_000;
const LONGEST_KEY = 4000;

/** A bounded memory for results that many tablets share. They must be treated as read-only. */
export function remembering<Value>(): (key: string, compute: () => Value) => Value {
  const values = new Map<string, Value>();
  return (key, compute) => {
    let value = values.get(key);
    if (value === undefined) {
      value = compute();
      if (values.size === MOST_ENTRIES) values.clear();
      // A slice of a file would keep the whole file in memory, so the key is copied.
      if (key.length <= LONGEST_KEY)
        values.set(Buffer.from(key, 'utf16le').toString('utf16le'), value);
    }
    return value;
  };
}
