import type { Layout } from './headers/layout.js';
import { simplify } from './headers/simplify.js';
import { type ImportProblem, rowProblem } from './problems.js';
import { isFilled, type Table, type TableRow, usualWidth } from './table.js';

/** What to do with a row as a whole. Only after `warn` are its cells still read. */
export interface Verdict {
  action: 'skip' | 'fail' | 'warn';
  text: string;
  /** What a skipped row may have named, which an import that replaces must not remove. */
  name?: string;
}

export interface ShapeRules {
  checkComment: (row: TableRow) => Verdict | undefined;
  /** Whether a row that is too wide may have had a value cut in two, with nothing else to show it. */
  mayBeSplit?: (row: TableRow) => boolean;
  /** An apostrophe vouches for a cell of several lines. */
  isExport?: boolean;
}

const CODES = { skip: 'skipped-row', fail: 'invalid-row', warn: 'doubtful-row' };
const FENCE = /^\s*(?:`{3,}|~{3,})\s*[\w/-]*\s*$/;
const RULE = /^\s*:?-{3,}:?\s*$/;

export function verdictProblem({ number }: TableRow, { action, text }: Verdict): ImportProblem {
  return rowProblem(CODES[action], number, text);
}

/** Returns a check for rows that are no items of the list, or whose cells are not where they belong. */
export function createShapeCheck(
  { delimiter }: Table,
  { header, body }: Pick<Layout<string>, 'header' | 'body'>,
  { checkComment, mayBeSplit, isExport }: ShapeRules,
): (row: TableRow) => Verdict | undefined {
  const usual = usualWidth(body);
  const width = header?.row.width ?? usual;
  const titles = header?.row.cells.map((cell) => simplify(cell ?? ''));

  function checkRepeatedHeader({ cells }: TableRow): Verdict | undefined {
    return titles?.every((title, index) => title === simplify(cells[index] ?? ''))
      ? { action: 'skip', text: 'it repeats the header, and is left out.' }
      : undefined;
  }

  /** A list that was copied from a chat or a wiki brings these along. */
  function checkMarkdown({ cells }: TableRow): Verdict | undefined {
    const [first = '', ...others] = cells.filter(isFilled);
    const isMarkdown = RULE.test(first)
      ? others.every((cell) => RULE.test(cell))
      : FENCE.test(first) && others.length === 0;
    return isMarkdown
      ? { action: 'skip', text: 'it is a Markdown fence or rule, and is left out.' }
      : undefined;
  }

  function checkWidth(row: TableRow): Verdict | undefined {
    if (!delimiter) return undefined;
    // "a""b" is one value with a quote in it, or two that have lost the separator between them.
    if (row.width < width && row.cells.some((cell) => cell?.includes('"'))) {
      const text = `it has ${row.width} cells where ${width} are expected, and a quote (") in one. Check that no two have run together.`;
      return { action: 'warn', text };
    }
    const overflows = row.cells.slice(width).some(isFilled);
    if (!overflows && row.width <= Math.max(width, usual)) return undefined;
    return {
      action: overflows || mayBeSplit?.(row) ? 'fail' : 'warn',
      text: `it has ${row.width} cells where ${width} are expected. If a value holds ${JSON.stringify(delimiter)}, put it between quotes.`,
    };
  }

  function checkSwallowedRows({ cells }: TableRow): Verdict | undefined {
    if (!delimiter) return undefined;
    const looksLikeRow = (line: string): boolean => line.split(delimiter, width).length >= width;
    const cell = cells.find(
      (text) =>
        text &&
        /[\r\n]/.test(text) &&
        !(isExport && text.startsWith("'")) &&
        text
          .split(/[\r\n]/)
          .slice(1)
          .some(looksLikeRow),
    );
    if (!cell) return undefined;
    // Those rows would be lost, and their passwords shown as this cell's text.
    return {
      action: 'fail',
      text: 'a cell runs over lines that look like rows of their own. Remove the stray quote ("), or put the cell on one line.',
    };
  }

  const checks = [checkRepeatedHeader, checkMarkdown, checkComment, checkWidth, checkSwallowedRows];
  return (row) => {
    const verdicts = checks.map((check) => check(row));
    return verdicts.find((found) => found && found.action !== 'warn') ?? verdicts.find(Boolean);
  };
}
