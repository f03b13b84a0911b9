import type { ColumnMap, ImportColumn, ImportField } from '../api/types';

/** What the admin chose for the column, or else what was recognised. */
export function fieldOf(column: ImportColumn, map: ColumnMap): ImportField | '' {
  const chosen = Object.keys(map).find((field) => isTarget(column, map[field]));
  if (chosen) return chosen as ImportField;
  return column.field && !(column.field in map) ? column.field : '';
}

/** The map that puts `field` in `column`, and keeps every other column as it is shown. */
export function choose(
  columns: ImportColumn[],
  map: ColumnMap,
  column: ImportColumn,
  field: ImportField | '',
): ColumnMap {
  const before = fieldOf(column, map);
  // By header where that is safe: the header row itself may only be known by this name.
  const isUnique = columns.filter(({ header }) => header === column.header).length === 1;
  const target = isUnique && /\D{3}/.test(column.header) ? column.header : column.letter;
  return { ...map, ...(before && { [before]: '' }), ...(field && { [field]: target }) };
}

function isTarget({ letter, header }: ImportColumn, target: string | undefined): boolean {
  return !!target && (target === letter || target === header);
}
