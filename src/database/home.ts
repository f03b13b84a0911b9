import { existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { systemCode, WifleetError } from '../common/errors.js';

export const PRIVATE_FOLDER = 0o700;

export function databaseFile(home: string): string {
  return join(home, 'wifleet.db');
}

/** Where a link leads. SQLite's log, and our copies of a file, are kept beside the file itself. */
export function followLink(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/** A folder that is absent or closed to this user has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A new name for a copy of the database that is kept for the admin. */
export function keptCopyFile(base: string, reason: 'replaced' | 'before-upgrade'): string {
  return `${base}.${reason}-${new Date().toISOString().replace(/[:.]/g, '-')}`;
}

/** The copies that restores and upgrades have kept. */
export function keptCopies(home: string): string[] {
  const folder = dirname(followLink(databaseFile(home)));
  return namesIn(folder)
    .filter((name) => /\.(replaced|before-upgrade)-[\dT-]+Z(\.sql)?$/.test(name))
    .map((name) => join(folder, name));
}

/** Opening would make an empty database, and work on that would look like a success. */
export function requireDatabaseFile(home: string): void {
  if (existsSync(databaseFile(home))) return;
  const message = `There is no database at ${databaseFile(home)}. Set WIFLEET_HOME to the folder that holds it.`;
  throw new WifleetError('NOT_FOUND', message);
}

/** Makes the data folder when it is absent, then lets `create` put a file in it. */
export function createInHome<T>(home: string, create: () => T): T {
  try {
    mkdirSync(home, { recursive: true, mode: PRIVATE_FOLDER });
    return create();
  } catch (error) {
    throw new WifleetError(
      'DATABASE_UNAVAILABLE',
      `Cannot write to the data folder ${home} (${systemCode(error) ?? 'unknown cause'}). ` +
        'Check its owner and free space, or set WIFLEET_HOME to a folder that you can write to.',
    );
  }
}
