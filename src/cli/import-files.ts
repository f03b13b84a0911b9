import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { WifleetError } from '../common/errors.js';
import { sortedNaturally } from '../common/text.js';
import type { ImportFile } from '../formats/source.js';
import { MAX_IMPORT_BYTES, MAX_IMPORT_FILES, tooManyFiles } from '../spreadsheet/limits.js';
import { readInput, unreadable } from './input.js';

/** What file managers, editors and Excel leave in a folder. */
const LITTER = /^(?:\.|~\$)|~$|^(?:desktop\.ini|thumbs\.db)$/i;

/** Reads files and the files in folders. It stops just past the limit, which the import then states. */
export async function readImportFiles(paths: readonly string[]): Promise<ImportFile[]> {
  const found = [...new Set((await Promise.all(paths.map(expand))).flat())];
  if (found.length > MAX_IMPORT_FILES) throw tooManyFiles();
  const namesDiffer = new Set(found.map((path) => basename(path))).size === found.length;
  const files: ImportFile[] = [];
  let room = MAX_IMPORT_BYTES;
  for (const path of found) {
    const bytes = await readInput(path, room);
    files.push({ name: path === '-' ? 'stdin' : namesDiffer ? basename(path) : path, bytes });
    room -= bytes.length;
    if (room < 0) break;
  }
  return files;
}

async function expand(path: string): Promise<string[]> {
  const found = path === '-' ? undefined : await stat(path).catch(() => undefined);
  if (found?.isDirectory()) return filesIn(path, /^/, `The folder ${path} has no files in it`);
  if (found || !/[*?]/.test(basename(path))) return [path];
  // The shells of Windows leave *.xml to the program.
  const pattern = basename(path)
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return filesIn(dirname(path), new RegExp(`^${pattern}$`, 'i'), `No file matches ${path}`);
}

async function filesIn(folder: string, pattern: RegExp, ifNone: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw unreadable(folder, error);
  });
  const names = entries
    .filter((entry) => entry.isFile() || entry.isSymbolicLink())
    .map(({ name }) => name)
    .filter((name) => pattern.test(name) && !LITTER.test(name));
  if (names.length === 0) throw new WifleetError('IMPORT_EMPTY', `${ifNone}. Check the path.`);
  return sortedNaturally(names, (name) => name).map((name) => join(folder, name));
}
