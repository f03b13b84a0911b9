import { pipeline } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { WifleetError } from '../../common/errors.js';
import { pacedChunks } from '../chunks.js';
import { HEADER_SEARCH_ROWS, MAX_IMPORT_ROWS, tooManyRows } from '../limits.js';
import { wrongFormat } from '../problems.js';
import { addRow, type TableRow } from '../table.js';

export type Dialect = Pick<Options, 'ltrim' | 'rtrim'> & { delimiter: string };

const CHUNK_BYTES = 4 * 1024;
const SAMPLE_BYTES = 32 * 1024;
const MAX_ROW_BYTES = 1024 * 1024;
// A spreadsheet can save blank cells up to its last row and column, and no further.
const SHEET_ROWS = 1_048_576;
const SHEET_COLUMNS = 16_384;
// The parser is slow on each row that is not as wide as the first, even a blank one.
const MAX_UNEVEN_ROWS = 2 * MAX_IMPORT_ROWS;

export async function readRows(utf8: Buffer, dialect: Dialect): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  try {
    await collect(utf8, dialect, rows);
  } catch (error) {
    throw error instanceof CsvError ? explain(error) : error;
  }
  return rows;
}

/** The first rows, as far as they can be read in a dialect that may be the wrong one. */
export async function sampleRows(utf8: Buffer, dialect: Dialect): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  try {
    await collect(utf8.subarray(0, SAMPLE_BYTES), dialect, rows, HEADER_SEARCH_ROWS);
  } catch (error) {
    if (!(error instanceof CsvError || error instanceof WifleetError)) throw error;
  }
  return rows.slice(0, HEADER_SEARCH_ROWS);
}

async function collect(
  utf8: Buffer,
  options: Options,
  rows: TableRow[],
  enough = Infinity,
): Promise<void> {
  let unevenRows = 0;
  const parser = parse({
    ...options,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    ignore_last_delimiters: SHEET_COLUMNS,
    max_record_size: MAX_ROW_BYTES,
    on_record(cells: string[], { records, empty_lines, error }) {
      const number = records + empty_lines;
      if (error instanceof CsvError) unevenRows++;
      if (number > SHEET_ROWS || unevenRows > MAX_UNEVEN_ROWS) throw tooManyRows();
      addRow(rows, { number, cells, width: cells.length });
      return null;
    },
  });
  await pipeline(
    chunks(utf8, () => rows.length < enough),
    parser.resume(),
  );
}

async function* chunks(bytes: Buffer, wanted: () => boolean): AsyncGenerator<Buffer> {
  for await (const chunk of pacedChunks(bytes, CHUNK_BYTES)) {
    if (!wanted()) return;
    yield chunk;
  }
}

/** The library's own message quotes the cell, which may be a password. */
function explain(error: CsvError): WifleetError {
  const row = Number(error.records) + Number(error.empty_lines) + 1;
  const cause =
    error.code === 'CSV_MAX_RECORD_SIZE'
      ? 'is longer than 1 MB, as when a quote (") is never closed'
      : 'has a quote (") that is not closed at the end of its cell';
  const cure = 'Put a value that holds a quote between quotes, and double the quote inside.';
  return wrongFormat(`Row ${row} ${cause}. ${cure}`);
}
