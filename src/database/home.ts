import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode, WifleetError } from '../common/errors.js';

const PRIVATE_FOLDER = 0o700;

export function databaseFile(home: string): string {
  return join(home, 'wifleet.db');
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
