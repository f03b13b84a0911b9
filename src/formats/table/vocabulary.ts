import type { Choices } from '../../spreadsheet/headers/column-map.js';
import { columnName, saysSecret } from '../../spreadsheet/headers/columns.js';
import type { Gap, Layout, Vocabulary } from '../../spreadsheet/headers/layout.js';
import { HEADER_SEARCH_ROWS } from '../../spreadsheet/limits.js';
import { listed, wrongFormat } from '../../spreadsheet/problems.js';
import type { Table, TableRow } from '../../spreadsheet/table.js';
import { FIELD_NAMES } from '../fields.js';
import { QR_CODE } from '../qr/format.js';
import { SCANNER_HISTORY } from '../qr/scanner-history.js';
import type { ImportField } from '../source.js';
import { saysLabel } from './aliases.js';
import { bestColumns, findKeyListSign } from './choose-columns.js';
import { findHeader } from './find-header.js';
import { readSecurity } from './words.js';

const ONE_COLUMN =
  'No header row names an SSID column, and no comma, semicolon or tab splits the lines into columns. Save the list as CSV, with a first row such as ssid,password.';
const NO_SSID_COLUMN =
  'No header row names an SSID column. Add a first row such as ssid,password, or say what the columns hold.';
/** A WEP key is the shortest secret. */
const SHORTEST_SECRET = 5;
/** Such as "Flat 12" or "Maple House 4B". */
const NUMBERED_PLACE = /^\p{Lu}\p{L}*\.?(?: \p{L}+)*[ -]\p{L}?\d{1,4}\p{L}?$/u;

/** The columns of a list of networks. */
export const NETWORK_COLUMNS: Vocabulary<ImportField> = {
  names: FIELD_NAMES,
  findHeader,
  bestColumns,
  tieCode: 'IMPORT_NO_HEADER',
  findGap,
  mayShow,
};

function findGap(
  { header, columns, positions, body }: Layout<ImportField>,
  choices: Choices<ImportField>,
  { keys }: Table,
): Gap<ImportField> | undefined {
  const names = choices.has('ssid') ? undefined : columns[positions.get('ssid') ?? -1];
  const hasSsid = positions.has('ssid') || positions.has('ssidHex');
  // A scanner's history may have a "name" and a "type", which are those of the scan.
  const isUnsure = !hasSsid || (names && saysLabel(names.header) && !positions.has('password'));
  if (isUnsure && holdsQrCodes(body)) throw wrongFormat(`The file is ${SCANNER_HISTORY}`);
  const sign = names && findKeyListSign(names.header, columns, body);
  if (sign) {
    names.field = null;
    const message = `Beside column ${columnName(sign)}, column ${columnName(names)} may hold the labels of keys, and not SSIDs. Add an SSID column, or say which it is.`;
    return { field: 'ssid', message };
  }
  if (hasSsid) return undefined;
  if (!keys && header)
    return {
      field: 'ssid',
      message: "No heading says which column holds the SSID, which is the network's name.",
    };
  if (!keys) return { field: 'ssid', message: columns.length > 1 ? NO_SSID_COLUMN : ONE_COLUMN };
  const known = listed(columns.map((column) => `"${column.header}"`));
  return { field: 'ssid', message: `None of the list's keys, ${known}, names the SSID.` };
}

function holdsQrCodes(body: readonly TableRow[]): boolean {
  return body
    .slice(0, HEADER_SEARCH_ROWS)
    .some(({ cells }) => cells.some((cell) => QR_CODE.test(cell ?? '')));
}

/** A column that nothing reads may be the passwords, so it shows only what cannot be one. */
function mayShow(
  value: string,
  index: number,
  { columns, positions, body }: Layout<ImportField>,
): boolean {
  const { field = null, header = '' } = columns[index] ?? {};
  if (field && field !== 'note') return field !== 'password';
  if (saysSecret(header)) return false;
  if (Buffer.byteLength(value) < SHORTEST_SECRET || readSecurity(value)) return true;
  // The names come before their passwords, and somebody has to see them to choose their column.
  const firstLong = body[0]?.cells.findIndex((cell = '') => cell.length >= SHORTEST_SECRET);
  return !positions.has('ssid') && index === firstLong && NUMBERED_PLACE.test(value);
}
