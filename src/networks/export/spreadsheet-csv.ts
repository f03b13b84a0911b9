import { stringify } from 'csv-stringify/sync';

/** Spreadsheets in East Asian locales also start a formula at the full-width signs. */
export function startsFormula(text: string): boolean {
  return /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text);
}

/** UTF-8 with the byte-order mark that Excel needs to see it as such. */
export function toSpreadsheetCsv(rows: string[][]): Buffer {
  return Buffer.concat([Buffer.from('\ufeff'), toCsvLines(rows)]);
}

/** Further rows for such a file. */
export function toCsvLines(rows: string[][]): Buffer {
  // Where a semicolon or tab separates columns, what follows one would start a cell of its own.
  const options = { record_delimiter: '\r\n', quoted_match: /[;\t\r\n]|^\s|\s$/ };
  return Buffer.from(stringify(rows, options));
}
