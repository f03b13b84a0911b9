import type { Column } from '../../../spreadsheet/headers/columns.js';
import type { ImportProblem } from '../../../spreadsheet/problems.js';
import type { TabletField } from './columns.js';

/** What an import can set. */
export interface TabletLabels {
  name: string | null;
  groups: string[];
  note: string;
}

/** It has these labels afterwards. */
export interface TabletImportChange extends TabletLabels {
  kind: 'added' | 'changed';
  serial: string;
  /** For `changed`. */
  before?: TabletLabels;
}

/** What an import of tablets did, or would do. */
export interface TabletImportReport {
  dryRun: boolean;
  previewId?: string;
  columns: Column<TabletField>[];
  added: number;
  changed: number;
  unchanged: number;
  /** Rows left out under `skipInvalid`. */
  skipped: number;
  changes: TabletImportChange[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
