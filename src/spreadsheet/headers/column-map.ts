import { WifleetError } from '../../common/errors.js';
import { columnIndex, type TableRow } from '../table.js';
import { simplify } from './simplify.js';

/** Field name to a header, a column letter, or '' for "no column holds this field". */
export type ColumnMap = Record<string, string>;

/** Reads `field=Header` pairs, as `--map` and the API take them. */
export function parseColumnMap(pairs: readonly string[]): ColumnMap {
  return Object.fromEntries(
    pairs.map((pair) => {
      const split = pair.indexOf('=');
      if (split > 0) return [pair.slice(0, split).trim(), pair.slice(split + 1)];
      const message = `The mapping "${pair}" has no field. Write it as field=Header.`;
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

/** Where the admin says a field is: at a position, under a header, or nowhere (''). */
export type Choices<Field> = Map<Field, number | string>;

/** Letters or a number are a position only if the table has such a column: "PW" is a header. */
export function readChoices<Field extends string>(
  map: ColumnMap,
  names: Record<Field, string>,
  columnCount: number,
): Choices<Field> {
  const choices: Choices<Field> = new Map();
  for (const [name, value] of Object.entries(map)) {
    const field = (Object.keys(names) as Field[]).find(
      (known) => simplify(known) === simplify(name),
    );
    if (!field) {
      const message = `The column map names "${name}", which is not a field. Write field=Header, with one of: ${Object.values(names).join(', ')}.`;
      throw new WifleetError('INVALID_INPUT', message);
    }
    const target = value.trim();
    const position = /^[a-z]{1,2}$/i.test(target) ? columnIndex(target) : Number(target) - 1;
    const exists = Number.isInteger(position) && position >= 0 && position < columnCount;
    choices.set(field, exists ? position : target);
  }
  return choices;
}

/** The fields for which the admin named one of these headers. */
export function namedAmong<Field>(headers: TableRow['cells'], choices: Choices<Field>): Field[] {
  return [...choices]
    .filter(([, name]) => typeof name === 'string' && name && findNamed(headers, name).length > 0)
    .map(([field]) => field);
}
