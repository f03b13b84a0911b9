/** What JSON and property lists hold. A number is kept as its text, so that no digit is lost. */
export type Value = string | boolean | null | Buffer | Value[] | Dictionary;

/** Its keys are in a map, where none of them is special. */
export type Dictionary = Map<string, Value>;

/** The value at a path of keys. Tools differ in the case of a key, so that is a second try. */
export function at(value: Value | undefined, ...path: string[]): Value | undefined {
  return path.reduce((parent, key) => {
    if (!(parent instanceof Map)) return undefined;
    return (
      parent.get(key) ??
      parent.get(key.charAt(0).toLowerCase() + key.slice(1)) ??
      parent.get(key.toLowerCase())
    );
  }, value);
}

export function textAt(value: Value | undefined, ...path: string[]): string | undefined {
  const found = at(value, ...path);
  return typeof found === 'string' ? found : undefined;
}

export function flagAt(value: Value | undefined, ...path: string[]): boolean | undefined {
  const found = at(value, ...path);
  if (typeof found === 'boolean') return found;
  if (typeof found !== 'string') return undefined;
  return /^(?:true|false|[01])$/i.test(found) ? /^[t1]/i.test(found) : undefined;
}

/** A single value counts as a list of one. */
export function listAt(value: Value | undefined, ...path: string[]): Value[] {
  const found = at(value, ...path) ?? [];
  return Array.isArray(found) ? found : [found];
}

export function textsAt(value: Value | undefined, ...path: string[]): string[] {
  return listAt(value, ...path).filter((item) => typeof item === 'string');
}

/** Every value inside one, itself first. */
export function* walk(value: Value): Generator<Value> {
  yield value;
  if (Array.isArray(value) || value instanceof Map) {
    for (const inner of value.values()) yield* walk(inner);
  }
}
