import { HEADER_SEARCH_ROWS } from '../limits.js';
import { isFilled, type TableRow, usualWidth } from '../table.js';

export interface Header {
  row: TableRow;
  /** The row's place among those that are not blank. */
  index: number;
  /** 0 for one in which no word is known. */
  score: number;
}

export type HeaderFinder = (rows: readonly TableRow[]) => Header | undefined;

/**
 * What to take for the header when no word of it is known: the first row if it looks like headings,
 * or the first row in any case. With `none`, not even known words make a header.
 */
export const HEADER_ROWS = ['guess', 'first', 'none'] as const;
export type HeaderRow = (typeof HEADER_ROWS)[number];

const COMPARED_ROWS = 10;
const HEADING = /^[^\d]{1,40}$/;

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

/** For a table in which no header was recognised. Titles above it are narrower than it is. */
export function assumedHeader(
  rows: readonly TableRow[],
  headerRow?: HeaderRow,
): Header | undefined {
  const top = rows.slice(0, HEADER_SEARCH_ROWS);
  const width = usualWidth(
    top.map((row) => ({ ...row, width: row.cells.filter(isFilled).length })),
  );
  const index = top.findIndex(({ cells }) => cells.filter(isFilled).length >= width);
  const row = top[index];
  if (!row) return undefined;
  const below = top.slice(index + 1, index + 1 + COMPARED_ROWS);
  const isHeader =
    headerRow === 'first' || (headerRow === 'guess' && looksLikeHeadings(row, below));
  return isHeader ? { row, index, score: 0 } : undefined;
}

/** Headings have no digits, where most of what is below them has some. */
function looksLikeHeadings({ cells }: TableRow, below: readonly TableRow[]): boolean {
  const numbered = below.filter((row) => row.cells.some((cell) => /\d/.test(cell ?? '')));
  return (
    cells.filter(isFilled).every((cell) => HEADING.test(cell)) &&
    numbered.length > 0.8 * below.length
  );
}
