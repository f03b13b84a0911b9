/** Bounds the files of an import together, and also what a workbook unpacks to. */
export const MAX_IMPORT_BYTES = 20 * 1024 * 1024;
export const MAX_IMPORT_FILES = 5000;
export const MAX_IMPORT_ROWS = 50_000;
export const MAX_IMPORT_COLUMNS = 256;
/** Of XML, JSON and property lists. */
export const MAX_NESTING = 64;
export const MAX_NODES = 1_500_000;
/** How many rows that are not blank are searched for the header. */
export const HEADER_SEARCH_ROWS = 100;
