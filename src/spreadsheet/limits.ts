import { WifleetError } from '../common/errors.js';

/** Bounds the files of an import together, and also what they unpack to. */
export const MAX_IMPORT_BYTES = 20 * 1024 * 1024;
export const MAX_IMPORT_FILES = 5000;
export const MAX_IMPORT_ROWS = 50_000;
export const MAX_IMPORT_COLUMNS = 256;
/** Of XML, JSON and property lists. */
export const MAX_NESTING = 64;
/** Elements, attributes and values, in all the files of an import and the documents inside them. */
export const MAX_VALUES = 1_500_000;
/** Of one XML element. A parser holds them all before it reports the element. */
export const MAX_ATTRIBUTES = 1000;
/** How many rows that are not blank are searched for the header. */
export const HEADER_SEARCH_ROWS = 100;

export function checkSize(bytes: Buffer): void {
  if (bytes.length > MAX_IMPORT_BYTES) throw tooManyBytes('The file holds');
  if (bytes.length === 0) {
    throw new WifleetError('IMPORT_EMPTY', 'The file is empty. Check that it is the right one.');
  }
}

export function tooManyBytes(subject: string): WifleetError {
  const limit = `${MAX_IMPORT_BYTES / 1024 / 1024} MB`;
  const cure = 'Remove what is not the list, or split it.';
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

export function tooManyColumns(row: number): WifleetError {
  const message = `Row ${row} has more than ${MAX_IMPORT_COLUMNS} columns. Delete the columns that are not part of the list.`;
  return new WifleetError('TOO_LARGE', message);
}

export function tooManyAttributes(): WifleetError {
  const limit = MAX_ATTRIBUTES.toLocaleString('en-US');
  const message = `An XML element has more than ${limit} attributes. Check that the file is the right one.`;
  return new WifleetError('TOO_LARGE', message);
}
