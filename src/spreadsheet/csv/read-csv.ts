import { createPacer } from '../../common/pacing.js';
import type { HeaderFinder } from '../headers/find-header.js';
import { wrongFormat } from '../problems.js';
import { type Table, type TableRow, usualWidth } from '../table.js';
import { type Dialect, readRows, sampleRows } from './records.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SEPARATOR_LINE = /^"?sep=([\t -~])"?[,;\t]*(?:\r\n?|\n)/i;

/** Splits text into rows, having worked out its separator and whether it is padded. */
export async function readCsv(
  file: Buffer,
  findHeader: HeaderFinder,
): Promise<Omit<Table, 'warnings'>> {
  // Excel obeys this line and does not show it, so it has no row number.
  const [line = '', declared] = SEPARATOR_LINE.exec(file.toString('latin1', 0, 1024)) ?? [];
  const utf8 = file.subarray(line.length);
  const delimiter = declared ?? (await detectDelimiter(utf8, findHeader));
  const rows = await readRows(utf8, { delimiter });
  const padding = await detectPadding(rows, findHeader, delimiter);
  if (!padding.ltrim && !padding.rtrim) return { delimiter, rows };
  // Two readings of a large file would not fit in memory together.
  rows.length = 0;
  return { delimiter, rows: await readRows(utf8, { delimiter, ...padding }) };
}

/** The separator that shows the best header or, with no header, splits the most rows alike. */
async function detectDelimiter(utf8: Buffer, findHeader: HeaderFinder): Promise<string> {
  const trials = [];
  for (const delimiter of DELIMITERS) {
    const rows = await sampleRows(utf8, { delimiter });
    const width = usualWidth(rows);
    const alike = width > 1 ? rows.filter((row) => row.width === width).length : 0;
    trials.push({ delimiter, alike, score: findHeader(rows)?.score ?? 0 });
  }
  const [best, next] = trials.sort((a, b) => b.score - a.score || b.alike - a.alike);
  if (best?.score === 0 && best.alike > 0 && best.alike === next?.alike) {
    const [one, other] = [best, next].map(({ delimiter }) => JSON.stringify(delimiter));
    throw wrongFormat(
      `The file has no header, and either ${one ?? ''} or ${other ?? ''} could separate its columns. Add a header row with the right one.`,
    );
  }
  return best?.delimiter ?? ',';
}

/** Spaces are padding only on a side where every separator has them, the header's included. */
async function detectPadding(
  rows: TableRow[],
  findHeader: HeaderFinder,
  delimiter: string,
): Promise<Omit<Dialect, 'delimiter'>> {
  const header = findHeader(rows);
  const padded = header !== undefined && header.row.cells.length > 1;
  const padding = { ltrim: padded, rtrim: padded };
  const pace = createPacer();
  for (const { cells, width } of rows.slice(header?.index)) {
    if (!padding.ltrim && !padding.rtrim) break;
    await pace();
    let quoted = false;
    for (const [index, cell = ''] of cells.entries()) {
      // An unpadded reading splits ` "a,b"` at a comma that is not a separator.
      const continues: boolean = quoted;
      const togglesQuote = cell.split('"').length % 2 === 0;
      quoted = continues ? !togglesQuote : togglesQuote && /^[ \t]+"/.test(cell);
      // A cell that had to be quoted cannot be padded in strict CSV, so it tells nothing.
      if (cell === '' || cell.includes(delimiter) || cell.includes('\n')) continue;
      if (index > 0 && !continues && !/^[ \t]/.test(cell)) padding.ltrim = false;
      if (index < width - 1 && !quoted && !/[ \t]$/.test(cell)) padding.rtrim = false;
    }
  }
  return padding;
}
