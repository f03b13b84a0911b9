import { WifleetError } from '../../common/errors.js';
import { simplify } from './simplify.js';

/** Field name to a header, a column letter, or '' for "no column holds this field". */
export type ColumnMap = Record<string, string>;

/** Reads `field=Header` pairs, as `--map` and the API take them. */
export function parseColumnMap(pairs: readonly string[]): ColumnMap {
  return Object.fromEntries(
    pairs.map((pair) => {
      const split = pair.indexOf('=');
      if (split > 0) return [pair.slice(0, split).trim(), pair.slice(split + 1)];
      const message = `The mapping "${pair}" has no field. Write it as field=Header, such as ssid=Flat.`;
      throw new WifleetError('INVALID_INPUT', message);
    }),
  );
}

/** The positions of the headers that read as `name`; the exact spelling, if any has it. */
export function findNamed(headers: readonly (string | undefined)[], name: string): number[] {
  const where = (test: (header: string) => boolean): number[] =>
    headers.flatMap((header, index) => (header && test(header) ? [index] : []));
  const exact = where((header) => header.trim() === name);
  const word = simplify(name);
  return exact.length > 0 || !word ? exact : where((header) => simplify(header) === word);
}
