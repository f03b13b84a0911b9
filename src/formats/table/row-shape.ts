import { simplify } from '../../spreadsheet/headers/simplify.js';
import { isFilled, type Table, type TableRow, usualWidth } from '../../spreadsheet/table.js';
import type { ImportField } from '../source.js';
import type { Layout } from './layout.js';
import { readSecurity } from './words.js';

/** What to do with a row as a whole. Only after `warn` are its cells still read. */
export interface Verdict {
  action: 'skip' | 'fail' | 'warn';
  text: string;
  /** The SSID that a skipped row may have meant, which `--replace` must not remove. */
  name?: string;
}

/** A piece of a password that slipped into one of these would be refused there. */
const CHECKED_FIELDS: (ImportField | null)[] = ['security', 'hidden', 'priority'];

/** Returns a check for rows that are not networks, or whose cells are not where they belong. */
export function createShapeCheck(
  { delimiter }: Table,
  { header, columns, positions }: Layout,
  body: readonly TableRow[],
): (row: TableRow) => Verdict | undefined {
  const usual = usualWidth(body);
  const width = header?.row.width ?? usual;
  const titles = header?.row.cells.map((cell) => simplify(cell ?? ''));
  const afterPassword = (positions.get('password') ?? -1) + 1;

  function checkRepeatedHeader({ cells }: TableRow): Verdict | undefined {
    return titles?.every((title, index) => title === simplify(cells[index] ?? ''))
      ? { action: 'skip', text: 'it repeats the header, and is left out.' }
      : undefined;
  }

  function checkComment({ cells }: TableRow): Verdict | undefined {
    const [first = ''] = cells;
    if (!first.startsWith('#') || readSecurity(cells[positions.get('security') ?? -1] ?? '')) {
      return undefined;
    }
    if (positions.size > 1 && cells.filter(isFilled).length === 1) {
      const name = columns[0]?.field === 'ssid' && /^#[^#\s]/.test(first) ? first : undefined;
      return { action: 'skip', text: 'it is taken for a comment, and is left out.', name };
    }
    if (columns[0]?.field !== 'ssid') return undefined;
    return /^#+\s/.test(first)
      ? {
          action: 'fail',
          text: 'it may be a comment or a network. Delete a comment; give a network its security.',
        }
      : { action: 'warn', text: 'it begins with #, which is kept as part of the SSID.' };
  }

  function checkWidth({ cells, width: written }: TableRow): Verdict | undefined {
    if (!delimiter) return undefined;
    const overflows = cells.slice(width).some(isFilled);
    if (!overflows && written <= Math.max(width, usual)) return undefined;
    const mayBeSplit =
      isFilled(cells[afterPassword]) &&
      !CHECKED_FIELDS.includes(columns[afterPassword]?.field ?? null);
    return {
      action: overflows || mayBeSplit ? 'fail' : 'warn',
      text: `it has ${written} cells where ${width} are expected. If a value holds ${JSON.stringify(delimiter)}, put it between quotes.`,
    };
  }

  function checkSwallowedRows({ cells }: TableRow): Verdict | undefined {
    if (!delimiter) return undefined;
    const isExport = columns.some(({ field }) => field === 'escaped');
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

  return (row) => {
    const verdicts = [checkRepeatedHeader, checkComment, checkWidth, checkSwallowedRows].map(
      (check) => check(row),
    );
    return verdicts.find((found) => found && found.action !== 'warn') ?? verdicts.find(Boolean);
  };
}
