import { startsFormula, toSpreadsheetCsv } from './spreadsheet-csv.js';

/** A table for people to read, in which no cell runs as a formula. */
export function reportToCsv(header: string[], rows: string[][]): Buffer {
  return toSpreadsheetCsv(
    [header, ...rows].map((cells) =>
      cells.map((cell) => (startsFormula(cell) ? `'${cell}` : cell)),
    ),
  );
}
