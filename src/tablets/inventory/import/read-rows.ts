import { isPlaceholderSerial } from '../../../android/read/build-info.js';
import { WifleetError } from '../../../common/errors.js';
import { type ImportProblem, rowProblem } from '../../../spreadsheet/problems.js';
import { readCells } from '../../../spreadsheet/read-cells.js';
import { isFilled, type TableRow } from '../../../spreadsheet/table.js';
import { doubtText } from '../../../spreadsheet/text-doubts.js';
import { groupProblem, normaliseGroups } from '../../../wifi/rules.js';
import { nameProblem } from '../../names.js';
import { isEscaped } from '../inventory-csv.js';
import {
  type Columns,
  findColumns,
  ignoredColumns,
  scoreHeader,
  type TabletField,
} from './columns.js';
import { fieldProblem, type TabletRow, type TabletSource } from './tablet-source.js';

const MAX_TABLETS = 5000;
const MAX_SERIAL_LENGTH = 120;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;

/** Reads a CSV or a workbook of tablets, and checks each row by itself. */
export async function readTabletRows(bytes: Buffer, encoding?: string): Promise<TabletSource> {
  const { header, rows, warnings } = await readCells(bytes, { encoding, scoreHeader });
  const columns = findColumns(header?.cells);
  if (rows.length > MAX_TABLETS) {
    const message = `The file has more than ${MAX_TABLETS} tablets. Split it, and import each part.`;
    throw new WifleetError('TOO_LARGE', message);
  }
  const source: TabletSource = {
    rows: [],
    errors: [],
    warnings: warnings.map((message) => ({ message })),
  };
  source.warnings.push(...ignoredColumns(header?.cells ?? [], rows, columns));
  if (columns.name === undefined && columns.groups === undefined) {
    source.warnings.push({
      message: 'No column is headed "name" or "groups", so only serials were read.',
    });
  }
  const isRepeatedHeader = ({ cells }: TableRow): boolean =>
    cells[columns.serial] === header?.cells[columns.serial];
  const isComment = ({ cells }: TableRow): boolean =>
    /^#(\s|$)/.test(cells[0] ?? '') && cells.filter(isFilled).length === 1;
  for (const row of rows.filter((one) => !isRepeatedHeader(one) && !isComment(one))) {
    const errors: ImportProblem[] = [];
    if (row.cells.slice(header?.width).some(isFilled)) {
      const cure = 'Put a value that holds a comma in double quotes, or give the column a header.';
      errors.push(rowProblem(row.number, `it has more cells than the header. ${cure}`));
    }
    const read = readRow(row, columns, { errors, warnings: source.warnings });
    if (errors.length === 0) source.rows.push(read);
    source.errors.push(...errors);
  }
  if (source.rows.length + source.errors.length > 0) return source;
  throw new WifleetError(
    'IMPORT_EMPTY',
    'The file has a header and no tablets. Check that it is the right one.',
  );
}

function readRow(
  { number: row, cells, doubts }: TableRow,
  columns: Columns,
  { errors, warnings }: Omit<TabletSource, 'rows'>,
): TabletRow {
  const fail = (field: TabletField, problem: string | undefined): void => {
    if (problem) errors.push(fieldProblem(row, field, problem));
  };
  const read = (field: TabletField): string | undefined => {
    const column = columns[field];
    if (column === undefined) return undefined;
    const cell = (cells[column] ?? '').replace(INVISIBLE, '').trim();
    if (isEscaped(cell)) return cell.slice(1);
    const doubt = doubts?.get(column) ?? doubtText(cell);
    if (doubt?.level === 'suspect') warnings.push(fieldProblem(row, field, doubt.text));
    else fail(field, doubt?.text);
    return cell;
  };
  const serial = read('serial') ?? '';
  const name = read('name');
  const listed = read('groups');
  const groups = listed === undefined ? undefined : normaliseGroups(listed.split(/[,;|\n]/));
  fail('serial', serialProblem(serial));
  fail('name', name && nameProblem(name));
  fail('groups', groups?.map(groupProblem).find(Boolean));
  return { row, serial, name: name === '' ? null : name, groups };
}

function serialProblem(serial: string): string | undefined {
  if (serial === '') return 'it is empty. Fill it in, or delete the row.';
  if (serial.length > MAX_SERIAL_LENGTH || /\p{Cc}/u.test(serial)) {
    return `a serial is one line of up to ${MAX_SERIAL_LENGTH} characters. Type it again.`;
  }
  return isPlaceholderSerial(serial)
    ? `many tablets have "${serial}". Audit the tablet, and use the ID that "wifleet devices" then shows.`
    : undefined;
}
