import type { ColumnMap, ImportColumn } from '../api/types';

/** A column of networks or of tablets. */
export type Column = Omit<ImportColumn, 'field'> & { field: string | null };

export interface ColumnChoices {
  map: ColumnMap;
  /** Whether the first row holds headings, where the service knows none of its words. */
  headerRow: 'guess' | 'first' | 'none';
}

export const NO_COLUMN_CHOICES: ColumnChoices = { map: {}, headerRow: 'guess' };

export function columnQuery({
  map,
  headerRow,
}: ColumnChoices): Record<string, string | string[] | boolean> {
  return { map: Object.entries(map).map((pair) => pair.join('=')), headerRow, samples: true };
}

/** What the admin chose for the column, or else what was recognised. */
export function fieldOf(column: Column, map: ColumnMap): string {
  const chosen = Object.keys(map).find((field) => isTarget(column, map[field]));
  return chosen ?? (column.field && !(column.field in map) ? column.field : '');
}

/** The map that puts `field` in `column`, and keeps every other column as it is shown. */
export function choose(
  columns: Column[],
  map: ColumnMap,
  column: Column,
  field: string,
): ColumnMap {
  const before = fieldOf(column, map);
  // By header where that is safe, as several files may have their columns in different orders.
  const isUnique = columns.filter(({ header }) => header === column.header).length === 1;
  const target = isUnique && /\D{3}/.test(column.header) ? column.header : column.letter;
  return { ...map, ...(before && { [before]: '' }), ...(field && { [field]: target }) };
}

/** The same choices by letter, which holds whether or not the first row is taken for headings. */
export function byLetter(columns: Column[], map: ColumnMap): ColumnMap {
  const letterOf = (target: string): string =>
    columns.find((column) => isTarget(column, target))?.letter ?? '';
  return Object.fromEntries(
    Object.entries(map).map(([field, target]) => [field, letterOf(target)]),
  );
}

function isTarget({ letter, header }: Column, target: string | undefined): boolean {
  return !!target && (target === letter || target.toLowerCase() === header.toLowerCase());
}

/** Where this browser keeps the choices for these headings. A file with none has no such place. */
export function memoryKey(list: string, columns: Column[]): string | undefined {
  const headings = columns.map(({ header }) => header.toLowerCase());
  return headings.some(Boolean) ? `wifleet.columns.${list}.${JSON.stringify(headings)}` : undefined;
}

export function remember(key: string, map: ColumnMap): void {
  localStorage.setItem(key, new URLSearchParams(map).toString());
}

export function recall(key: string): ColumnMap | undefined {
  const stored = localStorage.getItem(key);
  return stored ? Object.fromEntries(new URLSearchParams(stored)) : undefined;
}
