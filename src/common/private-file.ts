import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { systemCode, WifleetError } from './errors.js';

export const PRIVATE_FILE = 0o600;

/** An empty private file beside `path`, to be filled and then given that name. */
export function createDraft(path: string): string {
  const draft = `${path}.${randomUUID()}.part`;
  writeFileSync(draft, '', { flag: 'wx', mode: PRIVATE_FILE });
  return draft;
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
export function createPrivateFile(path: string, content: string | Uint8Array): void {
  const draft = createDraft(path);
  try {
    writeFileSync(draft, content, { flag: 'r+', flush: true });
    publishDraft(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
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
