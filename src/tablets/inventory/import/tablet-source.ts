import type { Column } from '../../../spreadsheet/headers/columns.js';
import type { ImportProblem } from '../../../spreadsheet/problems.js';
import type { TabletField } from './columns.js';

/** A field is absent when the file has no column for it. */
export interface TabletRow {
  row: number;
  serial: string;
  name?: string | null;
  groups?: string[];
  note?: string;
}

/** A file of tablets, read but not yet checked against the known ones. */
export interface TabletSource {
  columns: Column<TabletField>[];
  rows: TabletRow[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
