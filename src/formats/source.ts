import { Budget } from '../spreadsheet/budget.js';
import type { Column } from '../spreadsheet/headers/columns.js';
import type { LayoutOptions } from '../spreadsheet/headers/layout.js';
import type { ImportProblem } from '../spreadsheet/problems.js';
import type { NetworkField, NetworkPatch } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';

export interface Place {
  file?: string;
  row: number;
}

export interface SourceRow extends Place {
  /** A row of a CSV that lacks cells, so that two of its values may have run together. */
  isShort?: boolean;
}

export interface ImportRow extends SourceRow {
  ssid: Ssid;
  patch: NetworkPatch;
  /** Set for an entry of a store or a profile. Nobody edits those, so a faulty one is only skipped. */
  entry?: EntryRemarks;
}

export interface EntryRemarks {
  /** Why the entry's CA is not at hand, worded to follow its name. */
  absentCa?: string | undefined;
  /** The SHA-1 or SHA-256 hashes, in hex, by which it names that CA. */
  thumbprints?: string[] | undefined;
  /** What must follow the @ of its identity. */
  realm?: string | undefined;
  /** Its outer identity takes the realm of its login, as on Windows. */
  outerTakesRealm?: boolean;
  /** The part of its login that only a management service could fill in. */
  variable?: 'identity' | 'password' | undefined;
  /** Its format has one word for WPA2 and WPA3. */
  mayBeWpa3?: boolean;
  /** Warnings, if it is taken. */
  notes?: (string | false | undefined)[];
}

export interface ImportFile {
  name: string;
  bytes: Buffer;
}

/** `escaped` lists the cells of a row that an export put an apostrophe before. */
export type ImportField = NetworkField | 'ssidHex' | 'escaped';

export type ImportColumn = Column<ImportField>;

export type SourceFormat =
  | 'csv'
  | 'xlsx'
  | 'conf'
  | 'xml'
  | 'json'
  | 'windows'
  | 'onc'
  | 'mobileconfig'
  | 'keyfile'
  | 'qr'
  | 'eap-config'
  /** Several files that differ in format. */
  | 'mixed';

/** A row that gave no patch. Without an SSID, nobody can tell which network it was for. */
export interface UnreadRow extends SourceRow {
  ssid?: Ssid;
  /** The first cell of a row whose cells are out of place. It may name the row, and decides nothing. */
  likelySsid?: Ssid;
  /** An entry that an open one for the same SSID must not stand in for. */
  isSecured?: boolean;
  /** It is known to be no network that a tablet could join. */
  isOther?: boolean;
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

export interface ReadOptions extends LayoutOptions {
  /** Of text that has no byte-order mark. */
  encoding?: string | undefined;
}

/** What every file of one import is read with. */
export interface ReadContext extends ReadOptions {
  budget: Budget;
}

export interface ImportFormat {
  /** What `read` gets: the file as it is, UTF-8, or bytes that are decoded only if we were told how. */
  content: 'binary' | 'text' | 'bytes';
  /** `head` is the start of the file, one character to a byte. */
  recognises(head: string): boolean;
  /** Takes off what would keep the file from being decoded as text. */
  unframe?(bytes: Buffer): Buffer;
  read(bytes: Buffer, context: ReadContext): Promise<ImportSource>;
}
