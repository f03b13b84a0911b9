import { startsFormula, toCsvLines, toSpreadsheetCsv } from './write-csv.js';

/** A table for people to read, in which no cell runs as a formula. */
export function reportToCsv(header: string[], rows: string[][]): Buffer {
  return toSpreadsheetCsv([header, ...rows].map(asText));
}

/** Further rows for such a table. */
export function reportLines(rows: string[][]): Buffer {
  return toCsvLines(rows.map(asText));
}

function asText(cells: string[]): string[] {
  return cells.map((cell) => (startsFormula(cell) ? `'${cell}` : cell));
}
