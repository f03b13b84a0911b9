import { WifleetError } from '../../common/errors.js';
import type { ColumnMap } from '../import.types.js';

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
