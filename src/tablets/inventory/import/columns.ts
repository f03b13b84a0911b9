import { type Choices, namedAmong } from '../../../spreadsheet/headers/column-map.js';
import { saysSecret } from '../../../spreadsheet/headers/columns.js';
import { bestHeader } from '../../../spreadsheet/headers/find-header.js';
import type { Vocabulary } from '../../../spreadsheet/headers/layout.js';
import { simplify, stem } from '../../../spreadsheet/headers/simplify.js';
import type { TableRow } from '../../../spreadsheet/table.js';

export type TabletField = 'serial' | 'name' | 'groups' | 'note';

/** For each field, headers that surely mean it, then those that count when there is no such one. */
const HEADERS: Record<TabletField, RegExp[]> = {
  serial: [
    /^(device|tablet)?(serial(number|no|num|nr)?|sn)$/,
    /^(seriennummer|numerodeserie|serienummer)$/,
    /^(hardware|hw|android|adb|asset|unit|system|manufacturer)+(serial(number|no|num|nr)?|sn)$|^serial(id|code)$|^seriennr$/,
  ],
  name: [
    /^(device|tablet|display|friendly)?name$/,
    /^(label|nom|nombre|naam)$/,
    /^(asset|computer|machine|unit|nick)name$|^(device|tablet)(display|friendly)name$|^geratename$/,
    /^hostname$/,
    /^(tablet|device)$/,
    /^(asset|device|tablet)tag$/,
  ],
  groups: [/^(device|tablet)?groups?(names?)?$/, /^(gruppen?|groupes?|grupos?|groep(en)?)$/],
  note: [/^notes?$/, /^(comment|remark)s?$/],
};

/** The columns of a list of tablets. */
export const TABLET_COLUMNS: Vocabulary<TabletField> = {
  names: { serial: 'serial', name: 'name', groups: 'groups', note: 'note' },
  findHeader: (rows, choices) => bestHeader(rows, ({ cells }) => scoreHeader(cells, choices)),
  bestColumns(field, columns) {
    const found = headedAs(
      field,
      columns.map((column) => (column.field ? '' : column.header)),
    );
    // Two columns of notes are no reason to refuse a sheet. The second is named as ignored.
    return field === 'note' ? found.slice(0, 1) : found;
  },
  tieCode: 'IMPORT_FORMAT',
  findGap: ({ positions }) =>
    positions.has('serial')
      ? undefined
      : {
          field: 'serial',
          message:
            'No column is headed "serial". Add a first row such as serial,name,groups, or say what the columns hold.',
        },
  // A sheet of networks may be chosen by mistake, and one of tablets may list their PINs.
  mayShow: (_, index, { columns }) => {
    const { field, header = '' } = columns[index] ?? {};
    return !!field || (header !== '' && !saysSecret(header));
  },
};

/** A plain header wins over one with a remark in brackets, such as "Name (old)". */
function headedAs(field: TabletField, headers: TableRow['cells']): number[] {
  const found = [simplify, stem].flatMap((toWord) => {
    const words = Array.from(headers, (header = '') => toWord(header).replace(/[^a-z\d]/g, ''));
    return HEADERS[field].map((pattern) =>
      words.flatMap((word, column) => (pattern.test(word) ? column : [])),
    );
  });
  return found.find((columns) => columns.length > 0) ?? [];
}

function scoreHeader(cells: TableRow['cells'], choices: Choices<TabletField>): number {
  const named = namedAmong(cells, choices);
  const fields = (Object.keys(HEADERS) as TabletField[]).filter(
    (field) => named.includes(field) || headedAs(field, cells).length > 0,
  );
  // With the serials chosen by letter, a header shows in its other columns. A tablet may be called "Tablet".
  const showsInOthers =
    choices.has('serial') && (named.length > 0 || (fields.length > 0 && !/\d/.test(cells.join())));
  return fields.includes('serial') || showsInOthers ? fields.length : 0;
}
