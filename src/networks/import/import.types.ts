import type { NetworkField, NetworkPatch } from '../../wifi/network.js';
import type { Ssid } from '../../wifi/ssid.js';

/** Something wrong with, or worth knowing about, a row. The message is whole: it names row and column. */
export interface ImportProblem {
  /** As the spreadsheet numbers it; for a tablet's store, the entry's position from 1. */
  row?: number;
  column?: string;
  message: string;
}

export interface ImportRow {
  row: number;
  ssid: Ssid;
  patch: NetworkPatch;
}

/** `escaped` lists the cells of a row that an export put an apostrophe before. */
export type ImportField = NetworkField | 'ssidHex' | 'escaped';

export interface ImportColumn {
  /** The spreadsheet's letter. */
  letter: string;
  /** Empty when the file has no header. */
  header: string;
  /** `null` when the column is ignored. */
  field: ImportField | null;
}

/** Field name to a header, a column letter, or '' for "no column holds this field". */
export type ColumnMap = Record<string, string>;

export type SourceFormat = 'csv' | 'xlsx' | 'conf' | 'xml';

/** A row that gave no patch. Without an SSID, nobody can tell which network it was for. */
export interface UnreadRow {
  row: number;
  ssid?: Ssid;
}

/** A file or a tablet's store, read but not yet checked against the catalogue. */
export interface ImportSource {
  format: SourceFormat;
  columns: ImportColumn[];
  rows: ImportRow[];
  unread: UnreadRow[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}

export interface ReadOptions {
  map?: ColumnMap | undefined;
  /** Of text that has no byte-order mark. */
  encoding?: string | undefined;
}

export interface ImportFormat {
  /** What `read` gets: the file as it is, UTF-8, or bytes that are decoded only if we were told how. */
  content: 'binary' | 'text' | 'bytes';
  /** `head` is the start of the file, one character to a byte. */
  recognises(head: string): boolean;
  read(bytes: Buffer, options: ReadOptions): Promise<ImportSource>;
}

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
  /** Rows left out under `skipInvalid`, and store entries that the catalogue cannot hold. */
  skipped: number;
  changes: ImportChange[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
}
