import type { ImportProblem } from '../../networks/import/import.types.js';

export interface DeviceImportChange {
  kind: 'added' | 'changed';
  serial: string;
  /** What it has afterwards. */
  name: string | null;
  groups: string[];
}

/** What an import of tablets did, or would do. */
export interface DeviceImportReport {
  dryRun: boolean;
  added: number;
  changed: number;
  unchanged: number;
  changes: DeviceImportChange[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
