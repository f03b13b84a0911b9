import { DriverAdapterError } from '@prisma/driver-adapter-utils';
import { systemCode } from '../../common/errors.js';
import { DatabaseFault } from '../fault.js';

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
const DISK_ERROR =
  'gave a disk error. Check that the disk has room and is sound, and keep WIFLEET_HOME off network drives.';
const DISK_FULL = 'is on a full disk. Free some space, then try again.';
const UNAVAILABLE = new Map([
  [READ_ONLY, NOT_WRITABLE],
  [CANNOT_OPEN, NOT_WRITABLE],
  [IO_ERROR, DISK_ERROR],
  [FULL, DISK_FULL],
]);

function extendedCode(error: unknown): number {
  const { errcode, rawCode } = error as { errcode?: number; rawCode?: number };
  return errcode ?? rawCode ?? 0;
}

function primaryCode(error: unknown): number {
  return extendedCode(error) & 0xff;
}

export function isBusy(error: unknown): boolean {
  return primaryCode(error) === BUSY;
}

function unavailable(path: string, trouble: string): DatabaseFault {
  return new DatabaseFault('DATABASE_UNAVAILABLE', `The database ${path} ${trouble}`);
}

export function cannotOpen(path: string): DatabaseFault {
  return unavailable(path, NOT_WRITABLE);
}

export class DatabaseLocked extends DatabaseFault {
  constructor(path: string) {
    super(
      'DATABASE_UNAVAILABLE',
      `The database ${path} is locked by another program. Let that finish or close it, then try again.`,
    );
  }
}

export function diskFull(path: string): DatabaseFault {
  return unavailable(path, DISK_FULL);
}

export function cannotFlush(error: unknown, path: string): DatabaseFault {
  return unavailable(path, systemCode(error) === 'ENOSPC' ? DISK_FULL : DISK_ERROR);
}

export function damaged(path: string): DatabaseFault {
  return new DatabaseFault(
    'DATABASE_DAMAGED',
    `The database ${path} is corrupt, or is not a database. Put a backup in its place, or move it away to start empty.`,
    { cure: { code: 'restore-backup' } },
  );
}

/** Trouble with the file becomes a message for the user; the rest takes the form Prisma expects. */
export function translate(error: unknown, path: string): unknown {
  const code = primaryCode(error);
  if (code === 0) return error;
  if (code === BUSY) return new DatabaseLocked(path);
  const trouble = UNAVAILABLE.get(code);
  if (trouble) return unavailable(path, trouble);
  if (code === CORRUPT || code === NOT_A_DATABASE) return damaged(path);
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
