import { WifleetError } from '../../../common/errors.js';
import { FIELD_NAMES, IMPORT_FIELDS } from '../fields.js';
import type { ColumnMap, ImportColumn, ImportField } from '../import.types.js';
import { HEADER_SEARCH_ROWS } from '../limits.js';
import { listed } from '../problems.js';
import { matchHeader, STRENGTH } from './aliases.js';
import { findNamed, readChoices } from './column-map.js';
import { findHeader, type Header } from './find-header.js';
import { columnCount, columnLetter, type TableRow } from './table.js';
import { readSecurity, simplify } from './words.js';

/** Which column holds which field. */
export interface Layout {
  header: Header | undefined;
  columns: ImportColumn[];
  positions: Map<ImportField, number>;
}

const LONGEST_HEADER = 100;
const NO_SSID_COLUMN =
  'No header row names an SSID column. Add a first row such as ssid,password, or name the columns by header or letter: --map ssid=A --map password=B.';

export function findLayout(rows: readonly TableRow[], map: ColumnMap): Layout {
  const header = findHeader(rows, map);
  const headers = header?.row.cells ?? [];
  const columns = Array.from({ length: columnCount(rows) }, (_, index): ImportColumn => {
    const text = (headers[index] ?? '').trim().slice(0, LONGEST_HEADER);
    return { letter: columnLetter(index), header: text.replace(/[\s\p{Cc}]+/gu, ' '), field: null };
  });
  const positions = new Map<ImportField, number>();
  const problems: string[] = [];
  const assign = (field: ImportField, candidates: number[]): void => {
    const [position = -1] = candidates;
    const column = columns[position];
    const name = FIELD_NAMES[field];
    if (!column) return;
    if (candidates.length > 1) {
      const letters = listed(candidates.map(columnLetter));
      problems.push(
        `Columns ${letters} could each hold the ${name}. Choose one, as in --map ${name}=${column.letter}.`,
      );
    } else if (column.field) {
      problems.push(
        `Column ${column.letter} is mapped to both ${FIELD_NAMES[column.field]} and ${name}. Give each its own.`,
      );
    } else {
      column.field = field;
      positions.set(field, position);
    }
  };

  const choices = readChoices(map, columns.length);
  for (const [field, choice] of choices) {
    if (choice === '') continue;
    const candidates = typeof choice === 'number' ? [choice] : findNamed(headers, choice);
    if (candidates.length === 0) {
      problems.push(
        `No column is called "${choice}". Map ${FIELD_NAMES[field]} to a header, or to a letter from A to ${columnLetter(columns.length - 1)}.`,
      );
    }
    assign(field, candidates);
  }
  const body = rows.slice((header?.index ?? 0) + 1, 2 * HEADER_SEARCH_ROWS);
  for (const field of IMPORT_FIELDS) {
    if (!choices.has(field)) assign(field, bestColumns(field, columns, body));
  }

  if (!positions.has('ssid') && !positions.has('ssidHex')) problems.push(NO_SSID_COLUMN);
  if (problems[0]) throw new WifleetError('IMPORT_NO_HEADER', problems[0], { columns });
  return { header, columns, positions };
}

/** The free columns whose headers name `field` most strongly. */
function bestColumns(field: ImportField, columns: ImportColumn[], body: TableRow[]): number[] {
  const strengths = columns.map((column, index) => {
    const match = column.field ? undefined : matchHeader(column.header);
    // "Type" may as well be the type of building.
    const isOtherType =
      simplify(column.header) === 'type' &&
      !body.some(({ cells }) => readSecurity(cells[index] ?? ''));
    return match?.field === field && !isOtherType ? match.strength : 0;
  });
  const best = Math.max(STRENGTH.vague, ...strengths);
  return strengths.flatMap((strength, index) => (strength === best ? [index] : []));
}
