import { accessSync, constants, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '../../common/errors.js';
import { Database, TRANSACTION_LIMITS } from '../database.js';
import { PrismaClient } from '../generated/sqlite/client.js';
import { createInHome, PRIVATE_FILE } from '../home.js';
import { MIGRATION_FOLDERS } from '../migrations.js';
import { ADAPTER_INFO, SqliteAdapter } from './adapter.js';
import { migrateSqlite } from './migrate.js';

export function databaseFile(home: string): string {
  return join(home, 'wifleet.db');
}

export async function openSqlite(home: string): Promise<Database> {
  const path = databaseFile(home);
  createInHome(home, () => ensurePrivateFile(path));
  await migrateSqlite(path, MIGRATION_FOLDERS.sqlite);
  const adapter = { ...ADAPTER_INFO, connect: () => Promise.resolve(new SqliteAdapter(path)) };
  const client = new PrismaClient({ adapter, transactionOptions: TRANSACTION_LIMITS });
  return new Database(client, 'sqlite', path);
}

/** SQLite gives its -wal and -shm files the mode of this one. */
function ensurePrivateFile(path: string): void {
  try {
    writeFileSync(path, '', { flag: 'wx', mode: PRIVATE_FILE });
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
    accessSync(path, constants.R_OK | constants.W_OK);
  }
}
