import { WifleetError } from '../../common/errors.js';
import { createPacer } from '../../common/pacing.js';
import type { ColumnMap } from '../../spreadsheet/headers/column-map.js';
import { MAX_IMPORT_ROWS, tooManyRows } from '../../spreadsheet/limits.js';
import { listed, rowList, rowProblem } from '../../spreadsheet/problems.js';
import { isFilled, type Table, type TableRow } from '../../spreadsheet/table.js';
import { toSsid } from '../../wifi/ssid.js';
import { FIELD_NAMES } from '../fields.js';
import type { ImportSource, SourceFormat } from '../source.js';
import { columnName, findLayout, type Layout } from './layout.js';
import { isNegated } from './polarity.js';
import { readPatch, readSsid } from './read-row.js';
import { RowCells } from './row-cells.js';
import { createShapeCheck } from './row-shape.js';

/** Reads the rows of a CSV or a worksheet as networks. */
export async function sourceFromTable(
  table: Table,
  map: ColumnMap,
  format: SourceFormat,
): Promise<ImportSource> {
  if (table.rows.length === 0) {
    throw new WifleetError('IMPORT_EMPTY', 'The file has no rows. Check that it is the right one.');
  }
  const layout = findLayout(table, map);
  const { header } = layout;
  const body = table.rows.slice(header ? header.index + 1 : 0);
  if (body.length > MAX_IMPORT_ROWS) throw tooManyRows();

  // A file that has lost its line ends is all header, passwords included.
  const columns = body.length > 0 ? layout.columns : layout.columns.filter(({ field }) => field);
  const source: ImportSource = { format, columns, rows: [], unread: [], errors: [], warnings: [] };
  noteRowsAbove(source, table.rows.slice(0, Math.max(header?.index ?? 0, 0)), layout);
  const checkShape = createShapeCheck(table, layout, body);
  const filledColumns = new Set<number>();
  const pace = createPacer();
  for (const row of body) {
    await pace();
    const verdict = table.keys ? undefined : checkShape(row);
    if (verdict?.action === 'fail') {
      source.errors.push(rowProblem(row.number, verdict.text));
      source.unread.push({ row: row.number });
      continue;
    }
    if (verdict) source.warnings.push(rowProblem(row.number, verdict.text));
    if (verdict?.name) source.unread.push({ row: row.number, ssid: toSsid(verdict.name) });
    if (verdict?.action === 'skip') continue;
    for (const [index, cell] of row.cells.entries()) if (isFilled(cell)) filledColumns.add(index);
    readRow(source, row, table.keys ? statedBy(row, layout) : layout);
  }
  source.warnings.unshift(...describe(layout, body, filledColumns).map((message) => ({ message })));
  return source;
}

/** A key that a JSON object lacks is like a column that a table lacks, and clears nothing. */
function statedBy({ cells }: TableRow, layout: Layout): Layout {
  const stated = [...layout.positions].filter(
    ([field, position]) => field === 'password' || cells[position] !== undefined,
  );
  return { ...layout, positions: new Map(stated) };
}

function readRow(source: ImportSource, row: TableRow, layout: Layout): void {
  const cells = new RowCells(row, layout.positions);
  const ssid = readSsid(cells);
  const patch = readPatch(cells, layout);
  source.errors.push(...cells.errors);
  source.warnings.push(...cells.warnings);
  if (ssid && cells.errors.length === 0) source.rows.push({ row: row.number, ssid, patch });
  else source.unread.push({ row: row.number, ssid });
}

/** Sorting a sheet can carry its header down among the networks. */
function noteRowsAbove(source: ImportSource, above: TableRow[], { positions }: Layout): void {
  const numbers: number[] = [];
  for (const row of above) {
    const cells = new RowCells(row, positions);
    const ssid = cells.raw('ssid');
    const hasMore = isFilled(cells.raw('password')) || isFilled(cells.raw('security'));
    if (!isFilled(ssid) || ssid.startsWith('#') || !hasMore) continue;
    numbers.push(row.number);
    source.unread.push({ row: row.number, ssid: toSsid(ssid) });
  }
  if (numbers.length === 0) return;
  const message = `Left out for being above the header: ${rowList(numbers)}. Move any network below it.`;
  source.warnings.push({ message });
}

function describe(
  { header, columns, inverted }: Layout,
  body: TableRow[],
  filled: Set<number>,
): string[] {
  const ignored = columns
    .filter((column, index) => !column.field && (column.header || filled.has(index)))
    .map(columnName);
  const [first] = body;
  if (!first)
    return ['The file has a header and no networks. Check that it has kept its line ends.'];
  return [
    !header && `No header was found, so row ${first.number} is read as a network.`,
    ignored.length > 0 &&
      `Ignored ${ignored.length === 1 ? 'column' : 'columns'} ${listed(ignored)}. To read one, use --map field=Header.`,
    ...columns.map(
      (column) =>
        column.field &&
        inverted.includes(column.field) &&
        isNegated(column.header) &&
        `Column ${columnName(column)} says the opposite of ${FIELD_NAMES[column.field]}, so its yes is read as no.`,
    ),
  ].filter((message) => typeof message === 'string');
}
