import { hasCode, WifleetError } from '../common/errors.js';
import { createPacer } from '../common/pacing.js';
import { printable } from '../common/text.js';
import { Budget } from '../spreadsheet/budget.js';
import {
  MAX_IMPORT_BYTES,
  MAX_IMPORT_FILES,
  MAX_IMPORT_ROWS,
  tooManyBytes,
  tooManyFiles,
  tooManyRows,
} from '../spreadsheet/limits.js';
import { inFile } from '../spreadsheet/problems.js';
import { readSource } from './read-source.js';
import type { ImportColumn, ImportFile, ImportSource, ReadOptions } from './source.js';

/** Reads files as one source. Of several, one that cannot be read is an error like a bad row. */
export async function readFiles(
  files: readonly ImportFile[],
  options: ReadOptions,
): Promise<ImportSource> {
  const [only, ...others] = files;
  if (only && others.length === 0) return readSource(only.bytes, options);
  if (files.length > MAX_IMPORT_FILES) throw tooManyFiles();
  const size = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (size > MAX_IMPORT_BYTES) throw tooManyBytes('The files together hold');

  const all: ImportSource = {
    format: 'mixed',
    columns: [],
    rows: [],
    unread: [],
    errors: [],
    warnings: [],
  };
  const formats = new Set<ImportSource['format']>();
  const names = new Set<string>();
  const pace = createPacer();
  const budget = new Budget(size);
  for (const [index, { name, bytes }] of files.entries()) {
    const file = printable(names.has(name) ? `${name} (file ${index + 1})` : name);
    names.add(name);
    const source = await readSource(bytes, options, budget).catch((error: unknown) => {
      noteUnreadable(all, file, error);
    });
    await pace();
    if (!source) continue;
    formats.add(source.format);
    await append(all, file, source);
    if (all.rows.length + all.unread.length > MAX_IMPORT_ROWS) {
      throw tooManyRows('The files together have');
    }
  }
  const [format = 'mixed', another] = formats;
  return { ...all, format: another ? 'mixed' : format };
}

async function append(all: ImportSource, file: string, source: ImportSource): Promise<void> {
  const pace = createPacer();
  if (all.columns.length === 0) all.columns = source.columns;
  for (const row of source.rows) all.rows.push({ file, ...row });
  for (const row of source.unread) all.unread.push({ file, ...row });
  for (const kind of ['errors', 'warnings'] as const) {
    for (const problem of source[kind]) {
      all[kind].push(inFile(file, problem));
      await pace();
    }
  }
}

function noteUnreadable(all: ImportSource, file: string, error: unknown): void {
  if (!(error instanceof WifleetError) || hasCode(error, 'INVALID_INPUT')) throw error;
  const problem = inFile(file, {
    code: 'unreadable-file',
    message: error.message,
    ...(error.cure && { cure: error.cure }),
  });
  if (hasCode(error, 'TOO_LARGE')) throw new WifleetError(error.code, problem.message);
  all.errors.push(problem);
  all.unread.push({ file, row: 0 });
  // These are the columns that the admin has yet to map.
  all.columns = (error.details as { columns?: ImportColumn[] }).columns ?? all.columns;
}
