import { stringify } from 'csv-stringify/sync';

const DATE_WORD =
  /jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?|[ap]m?\b/gi;

/** Spreadsheets in East Asian locales also start a formula at the full-width signs. */
export function startsFormula(text: string): boolean {
  return /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text);
}

/** Numbers, amounts, dates, times and truth values. Some spreadsheets also eat a first apostrophe. */
export function wouldBeRetyped(text: string): boolean {
  if (/^'|^\s*(?:true|false)\s*$/i.test(text)) return true;
  const rest = text.replace(DATE_WORD, '').replace(/(?<=[\d.])[eT](?=[+-]?\d)/gi, '');
  return /\d/.test(rest) && /^[\d\s.,:/()%+\-\p{Sc}]+$/u.test(rest);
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
