import { isPlaceholderSerial } from '../../../android/read/build-info.js';
import type { Cure } from '../../../common/cures.js';
import { WifleetError } from '../../../common/errors.js';
import { createPacer } from '../../../common/pacing.js';
import { visibleName } from '../../../common/text.js';
import type { ReadOptions } from '../../../formats/source.js';
import { columnList } from '../../../spreadsheet/headers/columns.js';
import {
  findLayout,
  headerFinder,
  ignoredColumns,
  type Layout,
} from '../../../spreadsheet/headers/layout.js';
import type { ImportProblem } from '../../../spreadsheet/problems.js';
import { readTable } from '../../../spreadsheet/read-table.js';
import { RowCells } from '../../../spreadsheet/row-cells.js';
import { createShapeCheck, type Verdict, verdictProblem } from '../../../spreadsheet/row-shape.js';
import { isFilled, type TableRow } from '../../../spreadsheet/table.js';
import { groupProblem, normaliseGroups } from '../../../wifi/rules.js';
import { nameProblem, noteProblem } from '../../names.js';
import { INVENTORY_HEADER, isEscaped } from '../inventory-csv.js';
import { TABLET_COLUMNS, type TabletField } from './columns.js';
import type { TabletSource } from './tablet-source.js';

const MAX_TABLETS = 5000;
const MAX_SERIAL_LENGTH = 120;

/** Reads a CSV or a workbook of tablets, and checks each row by itself. */
export async function readTabletRows(bytes: Buffer, options: ReadOptions): Promise<TabletSource> {
  const table = await readTable(bytes, headerFinder(TABLET_COLUMNS, options), options);
  const layout = findLayout(table, TABLET_COLUMNS, options);
  if (layout.body.length > MAX_TABLETS) {
    const message = `The file has more than ${MAX_TABLETS} tablets. Split it, and import each part.`;
    throw new WifleetError('TOO_LARGE', message);
  }
  const warnings = [...table.warnings, ...layout.warnings, ...columnWarnings(layout)];
  const source: TabletSource = { columns: layout.columns, rows: [], errors: [], warnings };
  const checkShape = createShapeCheck(table, layout, { checkComment, isExport: true });
  const pace = createPacer();
  for (const row of layout.body) {
    await pace();
    const verdict = checkShape(row);
    if (verdict)
      (verdict.action === 'fail' ? source.errors : warnings).push(verdictProblem(row, verdict));
    if (!verdict || verdict.action === 'warn') readRow(source, row, layout);
  }
  if (source.rows.length + source.errors.length > 0) return source;
  throw new WifleetError(
    'IMPORT_EMPTY',
    'The file has a header and no tablets. Check that it is the right one.',
  );
}

function checkComment({ cells }: TableRow): Verdict | undefined {
  // A serial can be any text, so nothing later would notice such a row.
  if (/^(?:grand |sub)?totals?:? ?\d*$/i.test(cells[0] ?? '')) {
    return { action: 'skip', text: 'it is taken for a total, and is left out.' };
  }
  return /^#+(\s|$)/.test(cells[0] ?? '') && cells.filter(isFilled).length === 1
    ? { action: 'skip', text: 'it is taken for a comment, and is left out.' }
    : undefined;
}

function columnWarnings(layout: Layout<TabletField>): ImportProblem[] {
  const { header, body, positions } = layout;
  // An export's own columns are no surprise, but any other may have been meant as the groups.
  const ignored = ignoredColumns(layout, body).filter(
    (column) => !INVENTORY_HEADER.includes(column.header),
  );
  const noGroups = positions.has('groups') ? '' : ' A tablet in no group gets every network.';
  const cure: Cure = { code: 'choose-column' };
  return [
    !header && {
      code: 'no-header',
      message: `No header was found, so row ${body[0]?.number ?? 1} is read as a tablet.`,
    },
    ignored.length > 0 && {
      code: 'ignored-columns',
      message: `Ignored ${columnList(ignored)}.${noGroups}`,
      cure,
    },
    positions.size === 1 && {
      code: 'only-serials',
      message: 'No column is headed "name" or "groups", so only serials were read.',
    },
  ].filter((warning) => warning !== false);
}

function readRow(source: TabletSource, row: TableRow, layout: Layout<TabletField>): void {
  const notes = layout.positions.get('note');
  const visible = {
    ...row,
    cells: row.cells.map((cell, at) => (cell && at !== notes ? visibleName(cell) : cell)),
  };
  const cells = new RowCells(visible, layout, isEscaped);
  const serial = cells.exact('serial') ?? '';
  const name = cells.exact('name');
  const listed = cells.exact('groups');
  const groups = listed === undefined ? undefined : normaliseGroups(listed.split(/[,;|\r\n]/));
  const check = (field: TabletField, problem: string | undefined): void => {
    if (problem) cells.fail(field, problem);
  };
  const note = cells.text('note')?.replace(/\r\n?/g, '\n');
  check('note', note && noteProblem(note));
  check('serial', serialProblem(serial));
  check('name', name && nameProblem(name));
  check('groups', groups?.map(groupProblem).find(Boolean));
  const label = cells.failed('serial') ? !cells.failed('name') && name : serial;
  source.errors.push(...cells.errors.map((error) => (label ? { ...error, name: label } : error)));
  source.warnings.push(...cells.warnings);
  if (cells.errors.length === 0)
    source.rows.push({ row: row.number, serial, name: name === '' ? null : name, groups, note });
}

function serialProblem(serial: string): string | undefined {
  if (serial === '') return 'it is empty. Fill it in, or delete the row.';
  if (serial.length > MAX_SERIAL_LENGTH || /\p{Cc}/u.test(serial)) {
    return `a serial is one line of up to ${MAX_SERIAL_LENGTH} characters. Type it again.`;
  }
  return isPlaceholderSerial(serial)
    ? `many tablets have "${serial}". Audit the tablet, and use the ID that it then has in the list of tablets.`
    : undefined;
}
