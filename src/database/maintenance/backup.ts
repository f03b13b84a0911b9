import { accessSync, constants, copyFileSync, existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { hasCode, WifleetError } from '../../common/errors.js';
import { cannotWrite, isFileError, publishDraft } from '../../common/private-file.js';
import type { Settings } from '../../common/settings.js';
import { databaseFile, followLink, requireDatabaseFile } from '../home.js';
import { type KeyCheck, unlock } from '../installation.js';
import { SEALED_MODELS, sealedValuesIn } from '../keys/sealed-columns.js';
import { MIGRATION_FOLDERS, pendingMigrations } from '../migrations.js';
import { clearAbandonedScratch, clearOldDrafts, withScratchFolder } from '../scratch.js';
import { type Connection, withConnection } from '../sqlite/connection.js';
import { DatabaseLocked } from '../sqlite/errors.js';
import { migrationTargetOn } from '../sqlite/migrate.js';
import { copyDatabase, requireIntact } from '../sqlite/upkeep.js';
import type { AnyRow } from '../tables.js';
import { refuseIfMoved } from './moved-mark.js';

const ROWS_AT_ONCE = 50;

export interface BackupReport {
  file: string;
  bytes: number;
  /** The key file's path, or "WIFLEET_KEY". The backup is of no use without that key. */
  key: string;
}

export function refusePostgres({ databaseUrl }: Settings, cure: string): void {
  if (databaseUrl === undefined) return;
  throw new WifleetError(
    'INVALID_INPUT',
    `DATABASE_URL is set, so the data is in PostgreSQL. ${cure}`,
  );
}

/**
 * Writes a new private file that holds the whole SQLite database, as it is at one moment. It only
 * reads the database, and migrates nothing, so the wifleet that wrote it can restore the backup.
 */
export async function backUp(settings: Settings, name: string): Promise<BackupReport> {
  refusePostgres(
    settings,
    'Back it up with "pg_dump --format=custom --file FILE", and keep the key too.',
  );
  const { home } = settings;
  const file = resolve(name);
  if (existsSync(file)) throw cannotWrite(file, { code: 'EEXIST' });
  requireDatabaseFile(home);
  refuseIfMoved(home);
  clearAbandonedScratch(home);
  clearOldDrafts(file);

  const write = async (folder: string): Promise<BackupReport> => {
    const source = await readableDatabase(followLink(databaseFile(home)), folder);
    const key = await withConnection(source, (connection) => check(connection, settings));
    const draft = join(folder, 'backup.db');
    await copyDatabase(source, draft).catch((error: unknown) => {
      // The database has just been read whole, so the trouble is with the copy.
      throw hasCode(error, 'DATABASE_UNAVAILABLE') ? cannotWrite(file, { code: 'ENOSPC' }) : error;
    });
    publishDraft(draft, file);
    return { file, bytes: statSync(file).size, key };
  };
  return withScratchFolder({ parent: dirname(file), home }, write).catch((error: unknown) => {
    throw isFileError(error) ? cannotWrite(file, error) : error;
  });
}

/** Even to read, SQLite makes an index file beside the database. Where it cannot, a copy is read. */
async function readableDatabase(path: string, folder: string): Promise<string> {
  try {
    await withConnection(path, (connection) => connection.script('PRAGMA schema_version'));
    return path;
  } catch (error) {
    const cannotIndex =
      hasCode(error, 'DATABASE_UNAVAILABLE') && !(error instanceof DatabaseLocked);
    if (!cannotIndex || !mayRead(path)) throw error;
    const copy = join(folder, 'source.db');
    const parts = (): string[] => ['', '-wal'].filter((end) => existsSync(path + end));
    const changeMark = (): string => String(parts().map((end) => statSync(path + end).mtimeMs));
    const before = changeMark();
    for (const end of parts()) copyFileSync(path + end, copy + end);
    // Nothing kept another user's process from writing meanwhile.
    if (changeMark() !== before) throw error;
    return copy;
  }
}

function mayRead(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Throws unless the file is sound and every secret in it opens, and gives the key's source. It uses
 * plain SQL, because Prisma reads only a database that has every migration.
 */
async function check(connection: Connection, settings: Settings): Promise<string> {
  const location = databaseFile(settings.home);
  const target = { ...migrationTargetOn(connection), location };
  await pendingMigrations(target, MIGRATION_FOLDERS.sqlite);
  await requireIntact(connection);
  const tables = await target.tableNames();
  const [installation] = tables.includes('Installation')
    ? await rowsAfter(connection, 'Installation', 0)
    : [];
  if (!installation)
    throw new WifleetError('NOT_FOUND', `The database ${location} is empty. Check WIFLEET_HOME.`);

  const vault = unlock(installation as unknown as KeyCheck, settings, location);
  for (const model of SEALED_MODELS.filter((one) => tables.includes(one))) {
    let rows = await rowsAfter(connection, model, 0);
    for (; rows.length > 0; rows = await rowsAfter(connection, model, rows.at(-1)?.rowNumber)) {
      for (const { sealed, context } of rows.flatMap((row) => sealedValuesIn(model, row)))
        vault.open(sealed, context);
    }
  }
  return vault.keySource;
}

async function rowsAfter(connection: Connection, table: string, last: unknown): Promise<AnyRow[]> {
  const { columns, rows } = await connection.query(
    `SELECT rowid AS rowNumber, * FROM "${table}" WHERE rowid > ? ORDER BY rowid LIMIT ${ROWS_AT_ONCE}`,
    [last],
  );
  return rows.map((row) => Object.fromEntries(columns.map(({ name }, at) => [name, row[at]])));
}
