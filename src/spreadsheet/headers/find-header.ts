import { HEADER_SEARCH_ROWS } from '../limits.js';
import type { TableRow } from '../table.js';

export interface Header {
  row: TableRow;
  /** The row's place among those that are not blank. */
  index: number;
  score: number;
}

export type HeaderFinder = (rows: readonly TableRow[]) => Header | undefined;

/** The first of the rows near the top that score highest, if any scores at all. */
export function bestHeader(
  rows: readonly TableRow[],
  scoreOf: (row: TableRow) => number,
): Header | undefined {
  let best: Header | undefined;
  for (const [index, row] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    const score = scoreOf(row);
    if (score > (best?.score ?? 0)) best = { row, index, score };
  }
  return best;
}
