import { accessSync, constants, realpathSync, statfsSync } from 'node:fs';
import { systemCode } from '../../common/errors.js';
import { createEmptyFile } from '../../common/private-file.js';
import { Database, TRANSACTION_LIMITS } from '../database.js';
import { PrismaClient } from '../generated/sqlite/client.js';
import { createInHome, databaseFile } from '../home.js';
import { MIGRATION_FOLDERS } from '../migrations.js';
import { ADAPTER_INFO, SqliteAdapter } from './adapter.js';
import { diskFull } from './errors.js';
import { migrateSqlite } from './migrate.js';

const LEAST_FREE_BYTES = 1024 * 1024;

export function openSqlite(home: string): Promise<Database> {
  const path = databaseFile(home);
  createInHome(home, () => ensureDatabaseFile(home));
  return openSqliteFile(path, home);
}

/** Without `home`, the file is itself a copy, and is upgraded with no further one. */
export async function openSqliteFile(name: string, home?: string): Promise<Database> {
  // SQLite keeps its log beside the file itself, not beside a link to it.
  const path = realpathSync(name);
  await migrateSqlite(path, MIGRATION_FOLDERS.sqlite, home);
  const sqlite = new SqliteAdapter(path);
  const adapter = { ...ADAPTER_INFO, connect: () => Promise.resolve(sqlite) };
  const client = new PrismaClient({ adapter, transactionOptions: TRANSACTION_LIMITS });
  const requireRoom = (): void => {
    const { bavail, bsize } = statfsSync(path);
    if (bavail * bsize < LEAST_FREE_BYTES) throw diskFull(path);
  };
  return new Database(client, 'sqlite', path, {
    requireRoom,
    requireReadable: () => sqlite.readAfresh(),
  });
}

/** SQLite gives its -wal and -shm files the mode and owner of this one. */
export function ensureDatabaseFile(home: string): void {
  const path = databaseFile(home);
  try {
    createEmptyFile(path, home);
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
    accessSync(path, constants.R_OK | constants.W_OK);
  }
}
