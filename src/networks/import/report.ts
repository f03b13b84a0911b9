import type { ImportColumn, Place, SourceFormat } from '../../formats/source.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import type { NetworkField } from '../../wifi/network.js';

export type ImportChangeKind = 'added' | 'changed' | 'removed';

export interface ImportChange {
  kind: ImportChangeKind;
  ssid: string;
  /** For `changed`: which fields, never their values. */
  fields?: NetworkField[];
}

/** A row that says what it said at the last import, though the network has been edited since. */
export interface OutdatedRow extends Place {
  ssid: string;
  fields: NetworkField[];
  /** The latest of those edits. */
  editedAt: string;
  editedBy: string;
  /** Whether the edit stays. Otherwise the row overwrites it. */
  kept: boolean;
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
  outdatedRows: OutdatedRow[];
  /** Networks that it leaves as they are, and whose edits its rows now agree with. */
  caughtUp: number;
  /** With `replace`: how many networks the list or the group has, and how many of them it loses. */
  replacing?: { networks: number; lost: number };
  previewId?: string;
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
