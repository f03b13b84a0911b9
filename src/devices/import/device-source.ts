import type { ImportProblem } from '../../networks/import/import.types.js';
import type { DeviceField } from './columns.js';

/** A field is absent when the file has no column for it. */
export interface DeviceRow {
  row: number;
  serial: string;
  name?: string | null;
  groups?: string[];
}

/** A file of tablets, read but not yet checked against the known ones. */
export interface DeviceSource {
  rows: DeviceRow[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}

export function fieldProblem(row: number, column: DeviceField, text: string): ImportProblem {
  return { row, column, message: `Row ${row}, ${column}: ${text}` };
}
