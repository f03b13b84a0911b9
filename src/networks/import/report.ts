import type { ImportColumn, SourceFormat } from '../../formats/source.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import type { NetworkField } from '../../wifi/network.js';

export type ImportChangeKind = 'added' | 'changed' | 'removed';

export interface ImportChange {
  kind: ImportChangeKind;
  ssid: string;
  /** For `changed`: which fields, never their values. */
  fields?: NetworkField[];
}

/** What an import did, or would do. */
export interface ImportReport {
  dryRun: boolean;
  format: SourceFormat;
  columns: ImportColumn[];
  added: number;
  changed: number;
  unchanged: number;
  removed: number;
  /** Rows left out under `skipInvalid`, and entries of stores and profiles that the catalogue cannot hold. */
  skipped: number;
  changes: ImportChange[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
