import type { Cure } from '../../common/cures.js';
import { type ErrorCode, WifleetError } from '../../common/errors.js';
import { HEADER_SEARCH_ROWS } from '../limits.js';
import { type ImportProblem, listed, rowProblem } from '../problems.js';
import {
  columnCount,
  columnLetter,
  isFilled,
  type Table,
  type TableRow,
  usualWidth,
} from '../table.js';
import { type Choices, type ColumnMap, findNamed, readChoices } from './column-map.js';
import { type Column, columnName, columnsOf, oneLine, valuesOf } from './columns.js';
import { assumedHeader, type Header, type HeaderFinder, type HeaderRow } from './find-header.js';

/** What a kind of list, of networks or of tablets, knows about its columns. */
export interface Vocabulary<Field extends string> {
  /** Each field's own header. Earlier fields choose their columns first. */
  names: Record<Field, string>;
  findHeader(rows: readonly TableRow[], choices: Choices<Field>): Header | undefined;
  /** The free columns that hold `field` most likely. Several are a tie, for the admin to settle. */
  bestColumns(field: Field, columns: readonly Column<Field>[], body: readonly TableRow[]): number[];
  /** The code of the error for such a tie. */
  tieCode: ErrorCode;
  /** Why the columns that were found are not enough, if they are not. */
  findGap(layout: Layout<Field>, choices: Choices<Field>, table: Table): Gap<Field> | undefined;
  /** Whether a value of the column can be shown, with no risk that it is a secret. */
  mayShow(value: string, index: number, layout: Layout<Field>): boolean;
}

/** A field that has no sure column, and why. */
export interface Gap<Field> {
  field: Field;
  message: string;
  code?: ErrorCode;
}

export interface LayoutOptions {
  map?: ColumnMap | undefined;
  headerRow?: HeaderRow | undefined;
  /** Adds the first values to each column, for somebody who chooses among them. */
  samples?: boolean | undefined;
}

/** Which column holds which field. */
export interface Layout<Field extends string> {
  names: Record<Field, string>;
  header: Header | undefined;
  /** The rows below the header. */
  body: TableRow[];
  columns: Column<Field>[];
  positions: Map<Field, number>;
  warnings: ImportProblem[];
}

const SAMPLES = 3;
const LONGEST_SAMPLE = 40;
const MASK = '••••••••';

export function headerFinder<Field extends string>(
  vocabulary: Vocabulary<Field>,
  { map = {}, headerRow }: LayoutOptions,
): HeaderFinder {
  return (rows) => {
    if (headerRow === 'none') return undefined;
    const top = rows.slice(0, HEADER_SEARCH_ROWS);
    const choices = readChoices(map, vocabulary.names, columnCount(top));
    return vocabulary.findHeader(top, choices) ?? assumedHeader(top, headerRow);
  };
}

/** The admin's choices come first, and headers settle the rest. An error carries the columns. */
export function findLayout<Field extends string>(
  table: Table,
  vocabulary: Vocabulary<Field>,
  options: LayoutOptions,
): Layout<Field> {
  const { rows, keys } = table;
  if (rows.length === 0) {
    throw new WifleetError('IMPORT_EMPTY', 'The file has no rows. Check that it is the right one.');
  }
  const { names } = vocabulary;
  const header = keys
    ? { row: keys, index: -1, score: 1 }
    : headerFinder(vocabulary, options)(rows);
  const headers = header?.row.cells ?? [];
  const columns = columnsOf<Field>(headers, columnCount(rows));
  const body = rows.slice((header?.index ?? -1) + 1);
  const layout: Layout<Field> = {
    names,
    header,
    body,
    columns,
    positions: new Map(),
    warnings: [],
  };

  const gaps: (Gap<Field> | undefined)[] = [];
  const choices = readChoices(options.map ?? {}, names, columns.length);
  for (const [field, choice] of choices) {
    if (choice === '') continue;
    const candidates = typeof choice === 'number' ? [choice] : findNamed(headers, choice);
    const message = `No column is called "${choice}". The columns go from A to ${columnLetter(columns.length - 1)}.`;
    gaps.push(candidates.length > 0 ? assign(layout, field, candidates) : { field, message });
  }
  for (const field of Object.keys(names) as Field[]) {
    if (choices.has(field)) continue;
    const tie = assign(layout, field, vocabulary.bestColumns(field, columns, body));
    gaps.push(tie && { ...tie, code: vocabulary.tieCode });
  }
  if (table.delimiter) hideRunOnRow(layout);
  const gap = gaps.find(Boolean) ?? vocabulary.findGap(layout, choices, table);
  if (options.samples) addSamples(layout, vocabulary);
  if (!gap) return layout;
  const cure: Cure = { code: 'choose-column', field: names[gap.field] };
  throw new WifleetError(gap.code ?? 'IMPORT_NO_HEADER', gap.message, { columns, cure });
}

/** Those that no field reads, and that have a header or a value in one of `rows`. */
export function ignoredColumns<Field extends string>(
  { columns }: Layout<Field>,
  rows: readonly TableRow[],
): Column<Field>[] {
  return columns.filter(
    ({ field, header }, index) =>
      !field && (header || rows.some(({ cells }) => isFilled(cells[index]))),
  );
}

function assign<Field extends string>(
  { names, columns, positions }: Layout<Field>,
  field: Field,
  candidates: number[],
): Gap<Field> | undefined {
  const [position = -1] = candidates;
  const column = columns[position];
  if (!column) return undefined;
  if (candidates.length > 1) {
    const tied = listed(columns.filter((_, index) => candidates.includes(index)).map(columnName));
    return { field, message: `Columns ${tied} could each hold the ${names[field]}.` };
  }
  if (column.field) {
    const message = `Column ${column.letter} is mapped to both ${names[column.field]} and ${names[field]}. Give each its own.`;
    return { field, message };
  }
  column.field = field;
  positions.set(field, position);
  return undefined;
}

/** A header that has lost its line end takes in the first row, whose password would be shown as a heading. */
function hideRunOnRow({ header, body, columns, warnings }: Layout<string>): void {
  const width = usualWidth(body);
  const joint = columns[width - 1];
  if (width < 2 || header?.row.width !== 2 * width - 1 || joint?.field !== null) return;
  for (const column of columns.slice(width - 1)) if (!column.field) column.header = '';
  const text = 'the header is as wide as two rows. Check that the first row has not run into it.';
  warnings.push(rowProblem('doubtful-row', header.row.number, text));
}

function addSamples<Field extends string>(
  layout: Layout<Field>,
  vocabulary: Vocabulary<Field>,
): void {
  const top = layout.body.slice(0, HEADER_SEARCH_ROWS);
  for (const [index, column] of layout.columns.entries()) {
    column.samples = valuesOf(index, top, SAMPLES).map((value) =>
      vocabulary.mayShow(value, index, layout) ? oneLine(value.slice(0, LONGEST_SAMPLE)) : MASK,
    );
  }
}
