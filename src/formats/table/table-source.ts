import { createPacer } from '../../common/pacing.js';
import type { LayoutOptions } from '../../spreadsheet/headers/layout.js';
import { MAX_IMPORT_ROWS, tooManyRows } from '../../spreadsheet/limits.js';
import { rowList, rowProblem } from '../../spreadsheet/problems.js';
import { RowCells } from '../../spreadsheet/row-cells.js';
import { createShapeCheck, type ShapeRules, verdictProblem } from '../../spreadsheet/row-shape.js';
import { isFilled, type Table, type TableRow } from '../../spreadsheet/table.js';
import { toSsid } from '../../wifi/ssid.js';
import { FIELD_NAMES } from '../fields.js';
import type { ImportField, ImportSource, SourceFormat, SourceRow } from '../source.js';
import { findVariable, variableReason } from '../variables.js';
import { columnWarnings } from './column-warnings.js';
import { findNetworkLayout, type NetworkLayout } from './layout.js';
import { isSwitchedOff } from './qualifiers.js';
import { readPatch, readSsid } from './read-row.js';
import { readSecurity } from './words.js';

/** A piece of a password that slipped into one of these would be refused there. */
const CHECKED_FIELDS: (ImportField | null)[] = ['security', 'hidden', 'priority'];

/** Reads the rows of a CSV, a worksheet or a JSON list as networks. */
export async function sourceFromTable(
  table: Table,
  options: LayoutOptions,
  format: SourceFormat,
): Promise<ImportSource> {
  const layout = findNetworkLayout(table, options);
  const { header, body } = layout;
  if (body.length > MAX_IMPORT_ROWS) throw tooManyRows();

  // A file that has lost its line ends is all header, passwords included.
  const columns = body.length > 0 ? layout.columns : layout.columns.filter(({ field }) => field);
  const source: ImportSource = {
    format,
    columns,
    rows: [],
    unread: [],
    errors: [],
    warnings: [...table.warnings, ...layout.warnings],
  };
  noteRowsAbove(source, table.rows.slice(0, Math.max(header?.index ?? 0, 0)), layout);
  const checkShape = createShapeCheck(table, layout, shapeRules(layout));
  const read: TableRow[] = [];
  const pace = createPacer();
  for (const row of body) {
    await pace();
    const verdict = table.keys ? undefined : checkShape(row);
    if (verdict?.action === 'fail') {
      source.errors.push(verdictProblem(row, verdict));
      const firstCell =
        columns[0]?.field === 'ssid' && row.width >= columns.length ? row.cells[0] : undefined;
      source.unread.push({ row: row.number, ...(firstCell && { likelySsid: toSsid(firstCell) }) });
      continue;
    }
    if (verdict) source.warnings.push(verdictProblem(row, verdict));
    if (verdict?.name) source.unread.push({ row: row.number, ssid: toSsid(verdict.name) });
    if (verdict?.action === 'skip') continue;
    read.push(row);
    const isShort =
      table.delimiter !== undefined && row.width < (header?.row.width ?? columns.length);
    readRow(source, row, table.keys ? statedBy(row, layout) : layout, isShort);
  }
  source.warnings.unshift(...columnWarnings(layout, read));
  return source;
}

function shapeRules({ columns, positions }: NetworkLayout): ShapeRules {
  const afterPassword = (positions.get('password') ?? -1) + 1;
  return {
    isExport: positions.has('escaped'),
    mayBeSplit: ({ cells }) =>
      isFilled(cells[afterPassword]) &&
      !CHECKED_FIELDS.includes(columns[afterPassword]?.field ?? null),
    checkComment({ cells }) {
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
    },
  };
}

/** A key that a JSON object lacks is like a column that a table lacks, and clears nothing. */
function statedBy({ cells }: TableRow, layout: NetworkLayout): NetworkLayout {
  const stated = [...layout.positions].filter(
    ([field, position]) => field === 'password' || cells[position] !== undefined,
  );
  return { ...layout, positions: new Map(stated) };
}

function readRow(
  source: ImportSource,
  row: TableRow,
  layout: NetworkLayout,
  isShort: boolean,
): void {
  const place: SourceRow = { row: row.number, ...(isShort && { isShort }) };
  const escaped = row.cells[layout.positions.get('escaped') ?? -1]?.split(' ') ?? [];
  const cells = new RowCells(row, layout, (_, field) => escaped.includes(FIELD_NAMES[field]));
  const ssid = readSsid(cells);
  const leaveOut = (reason: string): void => {
    source.warnings.push(rowProblem('left-out', row.number, `it is left out: ${reason}`));
    source.unread.push(ssid ? { ...place, ssid } : { ...place, isOther: true });
  };
  if (isSwitchedOff(row, layout.qualifiers)) return leaveOut('the file says that it is disabled.');
  const values = {
    ssid: cells.raw('ssid'),
    password: cells.raw('password'),
    identity: cells.raw('identity'),
  };
  const variable = layout.isExport ? undefined : findVariable(values);
  // JSON comes from a management service. In a spreadsheet, somebody may have typed that text.
  if (variable && source.format === 'json') return leaveOut(variableReason(variable));
  if (variable)
    cells.warn(variable, 'it is kept, but reads like a variable of a template. Check it.');
  const patch = readPatch(cells, row, layout);
  source.errors.push(...cells.errors);
  source.warnings.push(...cells.warnings);
  if (ssid && cells.errors.length === 0) source.rows.push({ ...place, ssid, patch });
  else source.unread.push({ ...place, ssid });
}

/** Sorting a sheet can carry its header down among the networks. */
function noteRowsAbove(source: ImportSource, above: TableRow[], layout: NetworkLayout): void {
  const numbers: number[] = [];
  for (const row of above) {
    const cells = new RowCells(row, layout);
    const ssid = cells.raw('ssid');
    const hasMore = isFilled(cells.raw('password')) || isFilled(cells.raw('security'));
    if (!isFilled(ssid) || ssid.startsWith('#') || !hasMore) continue;
    numbers.push(row.number);
    source.unread.push({ row: row.number, ssid: toSsid(ssid) });
  }
  if (numbers.length === 0) return;
  const message = `Left out for being above the header: ${rowList(numbers)}. Move any network below it.`;
  source.warnings.push({ code: 'rows-above-header', message });
}
