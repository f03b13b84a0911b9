import { DriverAdapterError } from '@prisma/driver-adapter-utils';
import { WifleetError } from '../../common/errors.js';

// https://sqlite.org/rescode.html
const BUSY = 5;
const READ_ONLY = 8;
const IO_ERROR = 10;
const CORRUPT = 11;
const FULL = 13;
const CANNOT_OPEN = 14;
const NOT_A_DATABASE = 26;
const FOREIGN_KEY = 787;
const PRIMARY_KEY = 1555;
const UNIQUE = 2067;

const NOT_WRITABLE = 'cannot be written. Check the owner and permissions of it and its folder.';
const UNAVAILABLE = new Map([
  [BUSY, 'is locked by another program. Let that finish or close it, then try again.'],
  [READ_ONLY, NOT_WRITABLE],
  [CANNOT_OPEN, NOT_WRITABLE],
  [IO_ERROR, 'gave a disk error. Check the disk, and keep WIFLEET_HOME off network drives.'],
  [FULL, 'is on a full disk. Free some space, then try again.'],
]);

function extendedCode(error: unknown): number {
  return (error as { rawCode?: number }).rawCode ?? 0;
}

function primaryCode(error: unknown): number {
  return extendedCode(error) & 0xff;
}

export function isBusy(error: unknown): boolean {
  return primaryCode(error) === BUSY;
}

export function cannotOpen(path: string): WifleetError {
  return new WifleetError('DATABASE_UNAVAILABLE', `The database ${path} ${NOT_WRITABLE}`);
}

/** Trouble with the file becomes a message for the user; the rest takes the form Prisma expects. */
export function translate(error: unknown, path: string): unknown {
  const code = primaryCode(error);
  if (code === 0) return error;
  const trouble = UNAVAILABLE.get(code);
  if (trouble) return new WifleetError('DATABASE_UNAVAILABLE', `The database ${path} ${trouble}`);
  if (code === CORRUPT || code === NOT_A_DATABASE) {
    return new WifleetError(
      'DATABASE_DAMAGED',
      `The database ${path} is damaged, or is not a database. ` +
        'Restore it from a backup, or move it away to start empty.',
    );
  }
  return forPrisma(extendedCode(error), (error as Error).message);
}

function forPrisma(code: number, message: string): DriverAdapterError {
  if (code === PRIMARY_KEY || code === UNIQUE) {
    return new DriverAdapterError({ kind: 'UniqueConstraintViolation' });
  }
  if (code === FOREIGN_KEY) {
    return new DriverAdapterError({ kind: 'ForeignKeyConstraintViolation' });
  }
  return new DriverAdapterError({ kind: 'sqlite', extendedCode: code, message });
}
