import { WifleetError } from '../common/errors.js';
import { MAX_SSID_BYTES } from '../wifi/rules.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { FIELD_NAMES } from './fields.js';
import type { ImportField, ImportProblem, Place } from './import.types.js';
import {
  MAX_IMPORT_BYTES,
  MAX_IMPORT_COLUMNS,
  MAX_IMPORT_FILES,
  MAX_IMPORT_ROWS,
  MAX_NESTING,
  MAX_NODES,
} from '../spreadsheet/limits.js';

const LISTED_ITEMS = 10;

export function checkSize(bytes: Buffer): void {
  if (bytes.length > MAX_IMPORT_BYTES) throw tooManyBytes('The file holds');
  if (bytes.length === 0) {
    throw new WifleetError('IMPORT_EMPTY', 'The file is empty. Check that it is the right one.');
  }
}

export function rowProblem(row: number, text: string): ImportProblem {
  return { row, message: `Row ${row}: ${text}` };
}

export function cellProblem(row: number, field: ImportField, text: string): ImportProblem {
  const column = FIELD_NAMES[field];
  return { row, column, message: `Row ${row}, ${column}: ${text}` };
}

/** `text` goes on from the entry's name. A name too long for an SSID may have run into a secret. */
export function entryProblem(row: number, ssid: Ssid | undefined, text: string): ImportProblem {
  const isNamed = ssid && ssid.length / 2 <= MAX_SSID_BYTES;
  return { row, message: `Entry ${row}${isNamed ? `, "${ssidLabel(ssid)}",` : ''} ${text}` };
}

export function inFile(file: string | undefined, problem: ImportProblem): ImportProblem {
  return file === undefined
    ? problem
    : { file, ...problem, message: `${file}: ${problem.message}` };
}

/** "rows 2 and 5", or with several files "a.xml (entry 1) and b.csv (row 2)". */
export function placeList(places: readonly (Place & { entry?: object })[]): string {
  const noun = (place: (typeof places)[number]): string => (place.entry ? 'entry' : 'row');
  if (places.some(({ file }) => file !== undefined)) {
    return listed(
      places.map(
        (place) => `${place.file ?? ''}${place.row > 0 ? ` (${noun(place)} ${place.row})` : ''}`,
      ),
    );
  }
  const rows = places.map(({ row }) => row);
  return places[0]?.entry ? `entries ${listed(rows)}` : rowList(rows);
}

/** "2, 5 and 9". Only the first few are spelt out, so that a message stays short. */
export function listed(items: readonly (string | number)[]): string {
  const shown = items.slice(0, LISTED_ITEMS).map(String);
  if (items.length > shown.length) shown.push(`${items.length - shown.length} more`);
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

export function rowList(rows: readonly number[]): string {
  return `${rows.length === 1 ? 'row' : 'rows'} ${listed(rows)}`;
}

export function tooManyBytes(subject: string): WifleetError {
  const limit = `${MAX_IMPORT_BYTES / 1024 / 1024} MB`;
  const cure = 'Remove what is not the network list, or split it.';
  return new WifleetError('TOO_LARGE', `${subject} more than the limit of ${limit}. ${cure}`);
}

export function tooManyRows(subject = 'The file has'): WifleetError {
  const limit = MAX_IMPORT_ROWS.toLocaleString('en-US');
  const message = `${subject} more than ${limit} rows. Split the list, and import each part.`;
  return new WifleetError('TOO_LARGE', message);
}

export function tooManyFiles(): WifleetError {
  const limit = MAX_IMPORT_FILES.toLocaleString('en-US');
  const message = `There are more than ${limit} files. Import them in parts.`;
  return new WifleetError('TOO_LARGE', message);
}

/** Returns a check that a parser calls for each element or value, with its depth. */
export function createTreeCheck(): (depth: number) => void {
  let nodes = 0;
  return (depth) => {
    if (depth > MAX_NESTING) {
      throw wrongFormat(
        `The file is nested more than ${MAX_NESTING} deep, as no list of networks is. Check that it is the right one.`,
      );
    }
    if (++nodes > MAX_NODES) {
      const limit = MAX_NODES.toLocaleString('en-US');
      throw new WifleetError(
        'TOO_LARGE',
        `The file has more than ${limit} values. Split it, and import each part.`,
      );
    }
  };
}

export function tooManyColumns(row: number): WifleetError {
  const message = `Row ${row} has more than ${MAX_IMPORT_COLUMNS} columns. Delete the columns that are not part of the network list.`;
  return new WifleetError('TOO_LARGE', message);
}

export function wrongFormat(message: string): WifleetError {
  return new WifleetError('IMPORT_FORMAT', message);
}
