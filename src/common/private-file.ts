import { randomUUID } from 'node:crypto';
import {
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { systemCode, WifleetError } from './errors.js';

export const PRIVATE_FILE = 0o600;

const GROUP_ACCESS = 0o060;

/** Fails with EEXIST when the name is taken. With `ownedLike`, see `copyOwner`. */
export function createEmptyFile(path: string, ownedLike?: string): void {
  writeFileSync(path, '', { flag: 'wx', mode: PRIVATE_FILE });
  if (ownedLike !== undefined) copyOwner(ownedLike, path);
}

/**
 * Gives `path` the owner and group of `model`, and the group's access if that is a file. What a
 * command writes under sudo would otherwise be closed to the service's user.
 */
export function copyOwner(model: string, path: string): void {
  if (process.platform === 'win32') return;
  const file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW);
  try {
    const stats = statSync(model);
    fchownSync(file, stats.uid, stats.gid);
    if (stats.isFile()) fchmodSync(file, PRIVATE_FILE | (stats.mode & GROUP_ACCESS));
  } catch {
    // Only root may give a file away, and some disks have no owners.
  } finally {
    closeSync(file);
  }
}

/** Gives a draft its name, and fails with EEXIST when that is taken. */
export function publishDraft(draft: string, path: string): void {
  try {
    // Unlike a rename, a link never replaces a file.
    linkSync(draft, path);
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw error;
    // FAT and some shared folders have no links.
    if (lstatSync(path, { throwIfNoEntry: false }))
      throw Object.assign(new Error('The file exists.'), { code: 'EEXIST' });
    renameSync(draft, path);
  }
  flushName(path);
}

export function flushFile(path: string, flags = 'r+'): void {
  const file = openSync(path, flags);
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Makes a file's new name outlast a power cut. */
export function flushName(path: string): void {
  try {
    flushFile(dirname(path), 'r');
  } catch {
    // Windows and some shared folders cannot flush a folder.
  }
}

/** The file appears whole or not at all, and only its owner can read it. */
export function createPrivateFile(
  path: string,
  content: string | Uint8Array,
  ownedLike?: string,
): void {
  const draft = `${path}.${randomUUID()}.part`;
  createEmptyFile(draft, ownedLike);
  try {
    writeFileSync(draft, content, { flag: 'r+', flush: true });
    publishDraft(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Whether it comes from the operating system, and so has a code such as ENOSPC. */
export function isFileError(error: unknown): boolean {
  return !(error instanceof WifleetError) && /^E[A-Z]+$/.test(systemCode(error) ?? '');
}

export function cannotWrite(path: string, error: unknown): WifleetError {
  const code = systemCode(error) ?? 'unknown cause';
  if (['ENOSPC', 'EDQUOT', 'EFBIG', 'EIO'].includes(code)) {
    const message = `Cannot write ${path} (${code}): the disk is full or failing. Free some space, or pick another disk.`;
    return new WifleetError('OUTPUT_FAILED', message);
  }
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    const message = `Cannot write ${path}: there is no folder ${dirname(path)}. Create it, or pick another path.`;
    return new WifleetError('INVALID_INPUT', message);
  }
  const cause = code === 'EEXIST' ? 'it exists' : code;
  return new WifleetError('INVALID_INPUT', `Cannot write ${path} (${cause}). Pick another path.`);
}
