import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode, systemCode, WifleetError } from '../common/errors.js';
import { packagePath } from '../common/package.js';
import { isFileError } from '../common/private-file.js';
import { nameSome } from '../common/text.js';
import type { DatabaseKind } from './database.js';

export const MIGRATION_FOLDERS: Record<DatabaseKind, string> = {
  sqlite: packagePath('prisma', 'migrations'),
  postgresql: packagePath('prisma', 'postgresql', 'migrations'),
};

/** The little that migrating needs from a connection. */
export interface MigrationTarget {
  location: string;
  timestampType: string;
  tableNames(): Promise<string[]>;
  /** Tables elsewhere in the database, which also show that it is not ours to fill. */
  neighbourTables?(): Promise<string[]>;
  firstColumn(query: string): Promise<string[]>;
  runScript(script: string): Promise<void>;
  /** Saves the database as it is, and gives the file. `schema` is the SQL that made its tables. */
  keepCopy?(schema: string): Promise<string>;
  /** Runs `work` in a transaction, while no other process migrates. */
  exclusively(work: () => Promise<void>): Promise<void>;
}

// Prisma's own table and folder layout, so that its tools understand the database.
export const HISTORY = '_prisma_migrations';

function migrationNames(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => /^\d+_\w+$/.test(name))
    .sort();
}

/**
 * Applies all pending migrations or none, after it has kept a copy for going back to the older
 * wifleet. With none pending it only reads, and takes no lock.
 */
export async function migrate(target: MigrationTarget, folder: string): Promise<void> {
  if ((await pendingMigrations(target, folder)).length === 0) return;
  const scriptOf = (name: string): string =>
    readFileSync(join(folder, name, 'migration.sql'), 'utf8');
  await target.exclusively(async () => {
    const history = createHistory(target.timestampType);
    await target.runScript(history);
    const pending = await pendingMigrations(target, folder);
    const applied = migrationNames(folder).filter((name) => !pending.includes(name));
    const isUpgrade = pending.length > 0 && applied.length > 0;
    const copy = isUpgrade && (await keepCopy(target, [history, ...applied.map(scriptOf)]));
    try {
      for (const name of pending) {
        await target.runScript(scriptOf(name));
        await target.runScript(recordInHistory(name, scriptOf(name)));
      }
    } catch (error) {
      // The database stays as it was, and a service that restarts would fill the disk with copies.
      if (copy) rmSync(copy, { force: true });
      throw error;
    }
  });
}

async function keepCopy(target: MigrationTarget, scripts: string[]): Promise<string | undefined> {
  try {
    return await target.keepCopy?.(scripts.join(';\n'));
  } catch (error) {
    if (!isFileError(error) && !hasCode(error, 'DATABASE_UNAVAILABLE')) throw error;
    throw new WifleetError(
      'DATABASE_UNAVAILABLE',
      `The database ${target.location} was not upgraded, because a copy of it could not be kept first (${isFileError(error) ? systemCode(error) : 'disk error'}). ` +
        'Check that WIFLEET_HOME is a folder that you can write to, and that its disk is not full.',
    );
  }
}

/** Throws if the database is another program's, or a newer wifleet's. */
export async function pendingMigrations(
  target: MigrationTarget,
  folder: string,
): Promise<string[]> {
  const known = migrationNames(folder);
  const tables = await target.tableNames();
  const applied = tables.includes(HISTORY)
    ? await target.firstColumn(
        `SELECT migration_name FROM ${HISTORY} WHERE finished_at IS NOT NULL`,
      )
    : [];
  if (!applied.some((name) => known.includes(name))) {
    const own = tables.filter((name) => name !== HISTORY || applied.length > 0);
    const foreign = [...own, ...((await target.neighbourTables?.()) ?? [])];
    if (foreign.length > 0) throw belongsToAnother(target.location, foreign);
  }
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown === undefined) return known.filter((name) => !applied.includes(name));
  throw new WifleetError(
    'DATABASE_TOO_NEW',
    `The database ${target.location} has the migration ${unknown}, from a newer wifleet. ` +
      'Update wifleet on this machine.',
  );
}

function belongsToAnother(location: string, tables: string[]): WifleetError {
  return new WifleetError(
    'DATABASE_FOREIGN',
    `The database ${location} holds another program's tables (${nameSome(tables)}), and was left alone. ` +
      'Give wifleet an empty database, or an empty schema with ?schema=NAME. If DATABASE_URL is ' +
      'set for that other program, unset it for wifleet.',
  );
}

function createHistory(timestamp: string): string {
  return `CREATE TABLE IF NOT EXISTS ${HISTORY} (
    id VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum VARCHAR(64) NOT NULL,
    finished_at ${timestamp},
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at ${timestamp},
    started_at ${timestamp} NOT NULL DEFAULT CURRENT_TIMESTAMP,
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;
}

function recordInHistory(name: string, script: string): string {
  const checksum = createHash('sha256').update(script).digest('hex');
  return `INSERT INTO ${HISTORY} (id, checksum, finished_at, migration_name, applied_steps_count)
    VALUES ('${randomUUID()}', '${checksum}', CURRENT_TIMESTAMP, '${name}', 1)`;
}
