import type { ImportProblem } from '../../../spreadsheet/problems.js';

export interface TabletImportChange {
  kind: 'added' | 'changed';
  serial: string;
  /** What it has afterwards. */
  name: string | null;
  groups: string[];
}

/** What an import of tablets did, or would do. */
export interface TabletImportReport {
  dryRun: boolean;
  added: number;
  changed: number;
  unchanged: number;
  changes: TabletImportChange[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
