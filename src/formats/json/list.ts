import { createPacer } from '../../common/pacing.js';
import { type ColumnMap, findNamed } from '../../spreadsheet/headers/column-map.js';
import type { LayoutOptions } from '../../spreadsheet/headers/layout.js';
import {
  MAX_IMPORT_COLUMNS,
  MAX_IMPORT_ROWS,
  tooManyColumns,
  tooManyRows,
} from '../../spreadsheet/limits.js';
import { rowProblem, wrongFormat } from '../../spreadsheet/problems.js';
import type { TableRow } from '../../spreadsheet/table.js';
import { FIELD_NAMES } from '../fields.js';
import type { ImportSource } from '../source.js';
import { type Dictionary, type Value, walk } from '../syntax/value.js';
import { matchHeader, mayBearOnSecurity } from '../table/aliases.js';
import { sourceFromTable } from '../table/table-source.js';

const SAMPLE_ITEMS = 10;
const DEEPEST_SECTION = 4;
const QUOTED = /^".*"$/s;
const HEX = /^(?:0x)?((?:[\da-f]{2})+)$/i;

/** A list of objects, bare or inside others, as a table whose header is their keys. */
export async function readJsonList(
  documents: Value[],
  options: LayoutOptions,
): Promise<ImportSource> {
  const { map = {} } = options;
  const nesting: number[] = [];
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
    if (holdsOtherNetworks(item)) nesting.push(row.number);
  }
  const header = [...keys.keys()];
  readAndroidForms(header, rows, map);
  for (const row of rows) row.width = header.length;
  const table = { rows, keys: { number: 0, cells: header, width: header.length }, warnings: [] };
  const source = await sourceFromTable(table, options, 'json');
  for (const row of nesting) {
    const text =
      'it has other networks inside it, which are left out. Move them into the list itself.';
    source.warnings.push(rowProblem('left-out', row, text));
    source.unread.push({ row });
  }
  return source;
}

function isSurelySsid(key: string): boolean {
  return /ssid/i.test(key) && matchHeader(key)?.field === 'ssid';
}

function holdsOtherNetworks(item: Dictionary): boolean {
  const ssids = new Set<string>();
  for (const value of walk(item)) {
    if (!(value instanceof Map)) continue;
    const texts = [...value].filter(
      (pair): pair is [string, string] => typeof pair[1] === 'string' && pair[1] !== '',
    );
    const hasPassword =
      texts.length > 1 && texts.some(([key]) => /^(?:pass(?:word|phrase)|psk)$/i.test(key));
    const name =
      texts.find(([key]) => isSurelySsid(key)) ??
      texts.find(([key]) => hasPassword && key === 'name');
    if (name && ssids.add(name[1]).size > 1) return true;
  }
  return false;
}

/** The objects that name an SSID. Failing that, the first list, for the admin to map. */
async function findItems(documents: Value[], map: ColumnMap): Promise<Dictionary[]> {
  const isSsid = (key: string): boolean => matchHeader(key)?.field === 'ssid';
  const surely = (keys: string[]): boolean =>
    map.ssid ? findNamed(keys, map.ssid).length > 0 : keys.some(isSurelySsid);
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

/**
 * An object inside an item gives keys such as "security.type", and a list of words gives one cell.
 * Further down there may be hundreds of settings, so only those that could matter become cells.
 */
function* cellsOf(item: Dictionary, path: string[] = []): Generator<[key: string, text: string]> {
  for (const [key, value] of item) {
    if (value instanceof Map) {
      if (path.length < DEEPEST_SECTION) yield* cellsOf(value, [...path, key]);
      continue;
    }
    const header = [...path, key].join('.');
    const words = [value].flat().filter((word) => typeof word !== 'object');
    const isPlain = !Array.isArray(value) || words.length === value.length;
    if (isPlain && path.length < 2) yield [header, words.join(', ')];
    else if (isPlain && mayBearOnSecurity(header)) yield [header, words.join(', ')];
    // A list of objects cannot be read. An empty cell under this header has it named as ignored.
    else if (mayBearOnSecurity(key)) yield [`${header} list`, ''];
  }
}

/**
 * Android's API has names and passphrases between quotes, and other names in hex with no quotes.
 * Some apps save them so. Such a name moves to a column of its own, which is added to `header`.
 */
function readAndroidForms(header: string[], rows: TableRow[], map: ColumnMap): void {
  const columnsOf = (field: 'ssid' | 'password'): number[] =>
    map[field]
      ? findNamed(header, map[field])
      : header.flatMap((key, index) => (matchHeader(key)?.field === field ? [index] : []));
  const secrets = columnsOf('password');
  const hexColumn = header.length;
  const isQuoted = (cell = ''): boolean => QUOTED.test(cell);
  const hasQuotedSecret = ({ cells }: TableRow): boolean =>
    secrets.some((at) => isQuoted(cells[at]));
  const hasPlainSecret = ({ cells }: TableRow): boolean =>
    secrets.some((at) => cells[at] && !isQuoted(cells[at]) && !HEX.test(cells[at]));
  const found = new Set<TableRow>();
  for (const column of columnsOf('ssid')) {
    const quoted = rows.filter(({ cells }) => isQuoted(cells[column]));
    const isAllAndroid =
      quoted.length > 0 &&
      rows.every(({ cells }) => isQuoted(cells[column]) || HEX.test(cells[column] ?? ''));
    const isPartlyAndroid = quoted.some(hasQuotedSecret);
    for (const row of rows) {
      const name = row.cells[column] ?? '';
      const hex = isSurelySsid(header[column] ?? '') ? HEX.exec(name)?.[1] : undefined;
      const isLikeOthers = isPartlyAndroid && !hasPlainSecret(row);
      // Among quoted passwords, a plain one shows that "cafe" is a name and not hex.
      const isAndroid =
        hasQuotedSecret(row) || isLikeOthers || (isAllAndroid && !(hex && isPartlyAndroid));
      if (!isAndroid || !(hex ?? isQuoted(name))) continue;
      row.cells[column] = hex ? '' : name.slice(1, -1);
      if (hex) [header[hexColumn], row.cells[hexColumn]] = [FIELD_NAMES.ssidHex, hex];
      found.add(row);
    }
  }
  for (const { cells } of found) {
    for (const at of secrets) if (isQuoted(cells[at])) cells[at] = cells[at]?.slice(1, -1);
  }
}
