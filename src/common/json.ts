/** Reads a JSON column. Only wifleet writes those, so the type is taken on trust. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function fromColumn<T>(json: string): T {
  return JSON.parse(json) as T;
}
