import { createPacer } from '../../common/pacing.js';
import { type ColumnMap, findNamed } from '../../spreadsheet/headers/column-map.js';
import {
  MAX_IMPORT_COLUMNS,
  MAX_IMPORT_ROWS,
  tooManyColumns,
  tooManyRows,
} from '../../spreadsheet/limits.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import type { TableRow } from '../../spreadsheet/table.js';
import type { ImportSource } from '../source.js';
import { type Dictionary, type Value, walk } from '../syntax/value.js';
import { matchHeader } from '../table/aliases.js';
import { sourceFromTable } from '../table/table-source.js';

const SAMPLE_ITEMS = 10;
const QUOTED = /^".*"$/s;

/** A list of objects, bare or inside others, as a table whose header is their keys. */
export async function readJsonList(documents: Value[], map: ColumnMap): Promise<ImportSource> {
  const pace = createPacer();
  const keys = new Map<string, number>();
  const rows: TableRow[] = [];
  for (const item of await findItems(documents, map)) {
    await pace();
    const row: TableRow = { number: rows.length + 1, cells: [], width: 0 };
    for (const [key, text] of cellsOf(item)) {
      const column = keys.get(key) ?? keys.size;
      if (column >= MAX_IMPORT_COLUMNS) throw tooManyColumns(row.number);
      keys.set(key, column);
      row.cells[column] = text;
    }
    rows.push(row);
  }
  const header = [...keys.keys()];
  dropAndroidQuotes(header, rows);
  const table = { rows, keys: { number: 0, cells: header, width: header.length } };
  return sourceFromTable(table, map, 'json');
}

/** The objects that name an SSID. Failing that, the first list, for the admin to map. */
async function findItems(documents: Value[], map: ColumnMap): Promise<Dictionary[]> {
  const isSsid = (key: string): boolean => matchHeader(key)?.field === 'ssid';
  const surely = (keys: string[]): boolean =>
    map.ssid
      ? findNamed(keys, map.ssid).length > 0
      : keys.some((key) => isSsid(key) && /ssid/i.test(key));
  // What wraps the list may have a "name" too.
  const probably = (keys: string[]): boolean =>
    keys.some(isSsid) && keys.some((key) => matchHeader(key)?.field === 'password');
  for (const test of [surely, probably]) {
    const items = await collect(documents, test);
    if (items.length > 0) return items;
  }
  const pace = createPacer();
  for (const value of walk(documents)) {
    if (value !== documents && Array.isArray(value) && value[0] instanceof Map) {
      if (value.length > MAX_IMPORT_ROWS) throw tooManyRows();
      return value.filter((item) => item instanceof Map);
    }
    await pace();
  }
  throw wrongFormat(
    'The file is JSON, but neither ONC nor a list of networks. Give a list such as [{"ssid": "…", "password": "…"}].',
  );
}

/** The outermost objects whose keys pass the test, with the others of their lists. */
async function collect(
  documents: Value[],
  test: (keys: string[]) => boolean,
): Promise<Dictionary[]> {
  const pace = createPacer();
  const items: Dictionary[] = [];
  const passes = (value: Value): boolean =>
    value instanceof Map &&
    value.size <= MAX_IMPORT_COLUMNS &&
    test(Array.from(cellsOf(value), ([key]) => key).slice(0, MAX_IMPORT_COLUMNS));
  const visit = async (parent: Value[] | Dictionary): Promise<void> => {
    const isList = Array.isArray(parent) && parent.slice(0, SAMPLE_ITEMS).some(passes);
    for (const value of parent.values()) {
      await pace();
      if (value instanceof Map && (isList || passes(value))) items.push(value);
      else if (value instanceof Map || Array.isArray(value)) await visit(value);
      // It may stand for a network, so it fails as a row rather than vanish.
      else if (isList && typeof value === 'string') items.push(new Map());
      if (items.length > MAX_IMPORT_ROWS) throw tooManyRows();
    }
  };
  await visit(documents);
  return items;
}

/** An object inside an item gives keys such as "security.type", and a list of words gives one cell. */
function* cellsOf(item: Dictionary, prefix = ''): Generator<[key: string, text: string]> {
  for (const [key, value] of item) {
    if (!(value instanceof Map)) {
      const words = [value].flat().filter((word) => typeof word !== 'object');
      const isPlain = !Array.isArray(value) || words.length === value.length;
      if (isPlain) yield [prefix + key, words.join(', ')];
    } else if (!prefix) yield* cellsOf(value, `${key}.`);
  }
}

/** Android's API has names and passphrases between quotes, and some apps save them so. */
function dropAndroidQuotes(header: string[], rows: TableRow[]): void {
  const columnsOf = (field: string): number[] =>
    header.flatMap((key, index) => (matchHeader(key)?.field === field ? [index] : []));
  const quoted = columnsOf('ssid').filter((index) =>
    rows.every(({ cells }) => QUOTED.test(cells[index] ?? '')),
  );
  if (quoted.length === 0) return;
  for (const index of [...quoted, ...columnsOf('password')]) {
    for (const { cells } of rows) {
      if (QUOTED.test(cells[index] ?? '')) cells[index] = cells[index]?.slice(1, -1);
    }
  }
}
