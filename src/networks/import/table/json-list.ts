import { createPacer } from '../../../common/pacing.js';
import type { ColumnMap, ImportSource } from '../import.types.js';
import { MAX_IMPORT_COLUMNS, MAX_IMPORT_ROWS } from '../limits.js';
import { tooManyColumns, tooManyRows, wrongFormat } from '../problems.js';
import { type Dictionary, type Value, walk } from '../syntax/value.js';
import { matchHeader } from './aliases.js';
import { findNamed } from './column-map.js';
import { sourceFromTable } from './table-source.js';
import type { TableRow } from './table.js';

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

/** The objects of every list that names SSIDs. Failing that, the first list, for the admin to map. */
async function findItems(documents: Value[], map: ColumnMap): Promise<Dictionary[]> {
  const pace = createPacer();
  const items: Dictionary[] = [];
  const seen = new Set<Value>();
  let fallback: Dictionary[] | undefined;
  for (const list of walk(documents)) {
    await pace();
    if (!Array.isArray(list) || seen.has(list)) continue;
    const objects = list.filter((item) => item instanceof Map);
    if (objects.length > MAX_IMPORT_ROWS) throw tooManyRows();
    if (list !== documents && objects.length > 0) fallback ??= objects;
    if (!objects.slice(0, 10).some((item) => namesSsid(item, map))) continue;
    for (const item of objects) {
      if (items.push(item) > MAX_IMPORT_ROWS) throw tooManyRows();
      for (const inner of walk(item)) if (Array.isArray(inner)) seen.add(inner);
      await pace();
    }
  }
  const found = items.length > 0 ? items : fallback;
  if (found) return found;
  throw wrongFormat(
    'The file is JSON, but neither ONC nor a list of networks. Give a list such as [{"ssid": "…", "password": "…"}].',
  );
}

/** A wrapper may have a "name" too, so that counts only beside a password or a security. */
function namesSsid(item: Dictionary, map: ColumnMap): boolean {
  const keys = [...cellsOf(item)].slice(0, MAX_IMPORT_COLUMNS).map(([key]) => key);
  if (map.ssid && findNamed(keys, map.ssid).length > 0) return true;
  const isWrapper = [...item.values()].some(
    (value) => Array.isArray(value) && value[0] instanceof Map && hasSsidKey(value[0]),
  );
  const fields = keys.map((key) => matchHeader(key)?.field);
  const hasMore = fields.includes('password') || fields.includes('security');
  return (
    !isWrapper &&
    (keys.some((key) => /ssid$/i.test(key) && matchHeader(key)?.field === 'ssid') ||
      (fields.includes('ssid') && hasMore))
  );
}

function hasSsidKey(item: Dictionary): boolean {
  return [...item.keys()].slice(0, MAX_IMPORT_COLUMNS).some((key) => /^ssid$/i.test(key));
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
