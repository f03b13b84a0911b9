import { WifleetError } from '../../common/errors.js';
import { type ColumnMap, findNamed } from '../../spreadsheet/headers/column-map.js';
import type { Header } from '../../spreadsheet/headers/find-header.js';
import { listed } from '../../spreadsheet/problems.js';
import { columnCount, columnLetter, type Table } from '../../spreadsheet/table.js';
import { FIELD_NAMES, IMPORT_FIELDS } from '../fields.js';
import type { ImportColumn, ImportField } from '../source.js';
import { saysHex } from './aliases.js';
import { bestColumns, findKeyListSign } from './choose-columns.js';
import { readChoices } from './column-map.js';
import { findHeader } from './find-header.js';
import { saysOpposite } from './polarity.js';

/** Which column holds which field. */
export interface Layout {
  header: Header | undefined;
  columns: ImportColumn[];
  positions: Map<ImportField, number>;
  /** The fields whose column says the opposite, as "Visible" and "Disable auto-join" do. */
  inverted: ImportField[];
  /** The header is that of our own export, whose passwords are all real. */
  isExport: boolean;
  /** The password's header says that it is in hex. */
  listsHexKeys: boolean;
}

const LONGEST_HEADER = 100;
const ALWAYS_EXPORTED = IMPORT_FIELDS.slice(0, IMPORT_FIELDS.indexOf('domain') + 1);
const ONE_COLUMN =
  'No header row names an SSID column, and no comma, semicolon or tab splits the lines into columns. Save the list as CSV, with a first row such as ssid,password. If each line is only an SSID, use --map ssid=A.';
const NO_SSID_COLUMN =
  'No header row names an SSID column. Add a first row such as ssid,password, or name the columns by header or letter. If they are the first two, that is --map ssid=A --map password=B.';

export function findLayout({ rows, keys }: Table, map: ColumnMap): Layout {
  const header = keys ? { row: keys, index: -1, score: 1 } : findHeader(rows, map);
  const headers = header?.row.cells ?? [];
  const columns = Array.from(
    { length: Math.max(columnCount(rows), headers.length) },
    (_, index): ImportColumn => {
      const text = (headers[index] ?? '').trim().slice(0, LONGEST_HEADER);
      return {
        letter: columnLetter(index),
        header: text.replace(/[\s\p{Cc}]+/gu, ' '),
        field: null,
      };
    },
  );
  const positions = new Map<ImportField, number>();
  const problems: string[] = [];
  const assign = (field: ImportField, candidates: number[]): void => {
    const [position = -1] = candidates;
    const column = columns[position];
    const name = FIELD_NAMES[field];
    if (!column) return;
    if (candidates.length > 1) {
      const letters = listed(
        columns.filter((_, index) => candidates.includes(index)).map(columnName),
      );
      problems.push(
        `Columns ${letters} could each hold the ${name}. Choose one by its letter: --map ${name}=LETTER.`,
      );
    } else if (column.field) {
      problems.push(
        `Column ${column.letter} is mapped to both ${FIELD_NAMES[column.field]} and ${name}. Give each its own.`,
      );
    } else {
      column.field = field;
      positions.set(field, position);
    }
  };

  const choices = readChoices(map, columns.length);
  for (const [field, choice] of choices) {
    if (choice === '') continue;
    const candidates = typeof choice === 'number' ? [choice] : findNamed(headers, choice);
    if (candidates.length === 0) {
      problems.push(
        `No column is called "${choice}". Map ${FIELD_NAMES[field]} to a header, or to a letter from A to ${columnLetter(columns.length - 1)}.`,
      );
    }
    assign(field, candidates);
  }
  const body = rows.slice((header?.index ?? -1) + 1);
  for (const field of IMPORT_FIELDS) {
    if (!choices.has(field)) assign(field, bestColumns(field, columns, body));
  }

  const holding = (field: ImportField): ImportColumn | undefined =>
    columns[positions.get(field) ?? -1];
  const names = choices.has('ssid') ? undefined : holding('ssid');
  const sign = names && findKeyListSign(names.header, columns, body);
  if (sign) {
    names.field = null;
    problems.push(
      `Beside column ${columnName(sign)}, column ${columnName(names)} may hold the labels of keys, and not SSIDs. Add an SSID column, or say which it is: --map ssid=COLUMN.`,
    );
  }
  if (!positions.has('ssid') && !positions.has('ssidHex')) {
    const inTable = columns.length > 1 ? NO_SSID_COLUMN : ONE_COLUMN;
    problems.push(keys ? noSsidKey(columns) : inTable);
  }
  if (problems[0]) throw new WifleetError('IMPORT_NO_HEADER', problems[0], { columns });
  const inverted = IMPORT_FIELDS.filter((field) =>
    saysOpposite(field, holding(field)?.header ?? ''),
  );
  const isExport = ALWAYS_EXPORTED.every((field, index) => headers[index] === FIELD_NAMES[field]);
  const listsHexKeys = saysHex(holding('password')?.header ?? '');
  return { header, columns, positions, inverted, isExport, listsHexKeys };
}

function noSsidKey(columns: ImportColumn[]): string {
  const keys = listed(columns.map(({ header }) => `"${header}"`));
  return `None of the list's keys, ${keys}, names the SSID. Say which does: --map ssid=KEY.`;
}

/** A header is quoted, as it tells the admin which column is which. */
export function columnName({ letter, header }: ImportColumn): string {
  return header ? `${letter} ("${header}")` : letter;
}
