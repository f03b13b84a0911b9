// Whole copies of the database are made in scratch folders. A folder's name says which process
// uses it, so that a later command can clear away what a killed one left behind.
import { createHash } from 'node:crypto';
import { appendFileSync, lstatSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { newId } from '../common/ids.js';
import { copyOwner, createEmptyFile } from '../common/private-file.js';
import { isRunning, machineName } from '../common/processes.js';
import { databaseFile, followLink, namesIn, PRIVATE_FOLDER } from './home.js';

const SCRATCH = /^wifleet-scratch-([\da-f]{8})-(\d+)-[\da-f]+$/;
// What wifleet 0.2.0 left when it was killed.
const OLD_RESTORE_FOLDER = /^restoring-\w{6}$/;
const OLD_DRAFT_ENDING = /^\.[\da-f-]{36}\.part(-journal)?$/;
/** A process id can be another machine's, or be given out again, so age counts too. */
const ABANDONED_AFTER_MS = 6 * 3_600_000;

/** Lends `work` a private folder inside `parent`, and deletes it afterwards. */
export async function withScratchFolder<T>(
  { parent, home }: { parent: string; home: string },
  work: (folder: string) => Promise<T>,
): Promise<T> {
  clearScratchIn(parent);
  const name = `wifleet-scratch-${machineTag()}-${process.pid}-${newId()}`;
  const folder = join(parent, name);
  mkdirSync(folder, { mode: PRIVATE_FOLDER });
  try {
    copyOwner(parent, folder);
    leaveNote(join(home, name), parent, home);
    return await work(folder);
  } finally {
    if (remove(folder)) remove(join(home, name));
  }
}

/** Deletes the abandoned copies in the data folder, and those elsewhere of which it holds a note. */
export function clearAbandonedScratch(home: string): void {
  clearScratchIn(home);
  clearOldDrafts(followLink(databaseFile(home)));
  for (const name of namesIn(home).filter((one) => OLD_RESTORE_FOLDER.test(one))) {
    // The name alone could be that of a folder of the admin's own.
    const files = namesIn(join(home, name));
    const isOurs = files.length > 0 && files.every((file) => file.startsWith('copy.db'));
    if (isOurs) remove(join(home, name));
  }
}

/** Deletes the drafts of this file that wifleet 0.2.0 left beside it. */
export function clearOldDrafts(file: string): void {
  const stem = basename(file);
  for (const name of namesIn(dirname(file))) {
    if (name.startsWith(stem) && OLD_DRAFT_ENDING.test(name.slice(stem.length)))
      remove(join(dirname(file), name));
  }
}

function clearScratchIn(parent: string): void {
  for (const name of namesIn(parent)) if (SCRATCH.test(name)) clearIfAbandoned(join(parent, name));
}

/** For a folder outside the data folder, a file of the same name in there says where it is. */
function leaveNote(note: string, parent: string, home: string): void {
  try {
    createEmptyFile(note, home);
    appendFileSync(note, parent);
  } catch {
    // The folder is itself in the data folder, or that is full or read-only. The next work in the
    // same parent then clears it.
  }
}

function clearIfAbandoned(path: string): void {
  const [, machine, pid] = SCRATCH.exec(basename(path)) ?? [];
  try {
    const stats = lstatSync(path);
    const hasEnded = machine === machineTag() && !isRunning(Number(pid));
    if (!hasEnded && Date.now() - stats.mtimeMs < ABANDONED_AFTER_MS) return;
    const notedParent = stats.isFile() && readFileSync(path, 'utf8');
    if (!notedParent || remove(join(notedParent, basename(path)))) remove(path);
  } catch {
    // Another command has just cleared it, or it is another user's.
  }
}

function machineTag(): string {
  return createHash('sha256').update(machineName()).digest('hex').slice(0, 8);
}

function remove(path: string): boolean {
  try {
    rmSync(path, { recursive: true, force: true });
    return true;
  } catch {
    // libsql keeps a file open until the process ends, and Windows then refuses to delete it.
    return false;
  }
}
