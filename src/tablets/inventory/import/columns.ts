import { WifleetError } from '../../../common/errors.js';
import { type ImportProblem, listed } from '../../../spreadsheet/problems.js';
import { columnLetter, isFilled, type TableRow } from '../../../spreadsheet/table.js';
import { INVENTORY_HEADER } from '../inventory-csv.js';

export type TabletField = 'serial' | 'name' | 'groups';
export type Columns = Partial<Record<TabletField, number>> & { serial: number };
type Cells = readonly (string | undefined)[];

/** For each field, headers that surely mean it, then those that count when there is no such one. */
const HEADERS: Record<TabletField, RegExp[]> = {
  serial: [
    /^(device|tablet)?(serial(number|no|num|nr)?|sn)$/,
    /^(seriennummer|numerodeserie|serienummer)$/,
  ],
  name: [
    /^(device|tablet|display|friendly)?name$/,
    /^(label|nom|nombre|naam)$/,
    /^(tablet|device|assettag)$/,
  ],
  groups: [/^(device|tablet)?groups?(names?)?$/, /^(gruppen?|groupes?|grupos?|groep(en)?)$/],
};

function columnsOf(field: TabletField, cells: Cells): number[] {
  const words = Array.from(cells, (cell = '') =>
    cell
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[^a-z\d]/g, ''),
  );
  const found = HEADERS[field].map((header) =>
    words.flatMap((word, column) => (header.test(word) ? column : [])),
  );
  return found.find((columns) => columns.length > 0) ?? [];
}

export function scoreHeader(cells: Cells): number {
  const has = (field: TabletField): number => Number(columnsOf(field, cells).length > 0);
  return has('serial') * (1 + has('name') + has('groups'));
}

/** One of them may have been meant as the groups. An export's own columns are no surprise. */
export function ignoredColumns(
  header: Cells,
  rows: readonly TableRow[],
  columns: Columns,
): ImportProblem[] {
  const read = Object.values(columns);
  const ignored = Array.from(header).flatMap((cell, column) => {
    if (read.includes(column)) return [];
    if (isFilled(cell)) return INVENTORY_HEADER.includes(cell) ? [] : `"${cell.trim()}"`;
    return rows.some(({ cells }) => isFilled(cells[column])) ? columnLetter(column) : [];
  });
  if (ignored.length === 0) return [];
  const sentences = [
    `Ignored ${ignored.length === 1 ? 'column' : 'columns'} ${listed(ignored)}.`,
    'Only those headed "serial", "name" and "groups" are read.',
  ];
  if (columns.groups === undefined) sentences.push('A tablet in no group gets every network.');
  return [{ message: sentences.join(' ') }];
}

export function findColumns(header: Cells = []): Columns {
  const only = (field: TabletField): number | undefined => {
    const [column, another] = columnsOf(field, header);
    if (column === undefined || another === undefined) return column;
    const message = `Columns ${columnLetter(column)} and ${columnLetter(another)} could both hold the ${field}. Rename or delete one.`;
    throw new WifleetError('IMPORT_FORMAT', message);
  };
  const serial = only('serial');
  if (serial !== undefined) return { serial, name: only('name'), groups: only('groups') };
  throw new WifleetError(
    'IMPORT_NO_HEADER',
    'No column is headed "serial". Add a first row such as serial,name,groups.',
  );
}
