import { existsSync, linkSync, renameSync, rmSync } from 'node:fs';
import { hasCode, systemCode, WifleetError } from '../../common/errors.js';
import { flushName } from '../../common/private-file.js';
import { keptCopyFile } from '../home.js';
import { MODELS } from '../tables.js';
import { type Connection, withConnection } from './connection.js';
import { DatabaseLocked } from './errors.js';
import { copyDatabase, quoteText, requireIntact, saveCopy } from './upkeep.js';

export interface Replacement {
  home: string;
  /** The database that takes the place of the present one. It is in a scratch folder beside that. */
  source: string;
  /** Whether other connections may stay open, as those of a service that restores by itself. */
  mayBeOpen: boolean;
  /** Runs while nobody else can write, and throws to leave the database as it is. */
  approve: (holdsData: boolean) => Promise<void>;
}

const BRIEF_USE_MS = 2000;
/** Merely opening a database fills these. */
const BOOKKEEPING = ['Installation', '_prisma_migrations'];

/** Gives the name under which the old database is kept, if it held anything. */
export async function replaceDatabase(
  path: string,
  replacement: Replacement,
): Promise<string | null> {
  try {
    if (!replacement.mayBeOpen) await withConnection(path, lockOutOthers, BRIEF_USE_MS);
    const replace = async (connection: Connection): Promise<string | null> =>
      (await isUndamaged(requireIntact(connection)))
        ? replaceContents(connection, replacement)
        : replaceFile(connection, replacement);
    return await withConnection(path, replace, BRIEF_USE_MS);
  } catch (error) {
    // Windows refuses to rename a file that is open.
    const isOpen = ['EBUSY', 'EPERM'].includes(systemCode(error) ?? '');
    if (!isOpen && !(error instanceof DatabaseLocked)) throw error;
    throw new WifleetError(
      'CONFLICT',
      `The database ${path} is in use. Stop the service and every other wifleet command first.`,
    );
  }
}

/**
 * One transaction does it, so SQLite's own locks order it with every other writer: a write is
 * either in the copy that is kept, or waits and goes into the restored database.
 */
async function replaceContents(
  connection: Connection,
  { home, source, approve }: Replacement,
): Promise<string | null> {
  const { path } = connection;
  await connection.script(`PRAGMA foreign_keys = OFF; ATTACH ${quoteText(source)} AS restored`);
  await connection.begin();
  let kept: string | null = null;
  try {
    const oldTables = await tablesOf(connection, 'main');
    const isFilled = await holdsData(connection, oldTables);
    await approve(isFilled);
    if (isFilled) kept = await saveCopy(path, keptCopyFile(path, 'replaced'), home);

    // Running processes keep the catalogue until its revision changes, so none may come twice.
    if (oldTables.includes('Installation')) {
      await connection.script(`UPDATE restored.Installation SET revision =
        1 + max(revision, coalesce((SELECT max(revision) FROM main.Installation), 0))`);
    }
    for (const name of oldTables) await connection.script(`DROP TABLE main.${quoteName(name)}`);
    const { rows: definitions } = await connection.query(`SELECT sql FROM restored.sqlite_master
      WHERE type IN ('table', 'index') AND name NOT GLOB 'sqlite_*' ORDER BY type DESC`);
    for (const [sql] of definitions) await connection.change(String(sql), []);
    for (const name of (await tablesOf(connection, 'restored')).map(quoteName))
      await connection.script(`INSERT INTO main.${name} SELECT * FROM restored.${name}`);
  } catch (error) {
    if (kept) rmSync(kept, { force: true });
    await connection.rollback();
    throw error;
  }
  await connection.commit();
  connection.checkpoint();
  return kept;
}

/** A damaged file cannot be trusted with a transaction, so a new file takes its name. */
async function replaceFile(
  connection: Connection,
  { source, approve }: Replacement,
): Promise<string> {
  const { path } = connection;
  await lockOutOthers(connection);
  await approve(true);
  const draft = `${source}.new`;
  await copyDatabase(source, draft, path);
  // This empties the log into the old file, so that closing it does not touch the new file's log.
  await isUndamaged(connection.script('PRAGMA journal_mode = MEMORY'));
  if (process.platform === 'win32') connection.close();

  const kept = keptCopyFile(path, 'replaced');
  try {
    // With a link there is always a database, and the lock holds until the new one is in place.
    linkSync(path, kept);
  } catch {
    renameSync(path, kept);
  }
  // A log that is left would be played into the new file.
  if (existsSync(`${path}-wal`)) renameSync(`${path}-wal`, `${kept}-wal`);
  for (const end of ['-shm', '-journal']) rmSync(path + end, { force: true });
  renameSync(draft, path);
  flushName(path);
  return kept;
}

/**
 * Fails while another connection is open, however idle, and keeps new ones waiting until this one
 * closes. A file that is too damaged to be locked cannot be used by anybody else either.
 */
async function lockOutOthers(connection: Connection): Promise<void> {
  await isUndamaged(connection.script('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT'));
}

async function isUndamaged(step: Promise<void>): Promise<boolean> {
  try {
    await step;
    return true;
  } catch (error) {
    if (hasCode(error, 'DATABASE_DAMAGED')) return false;
    throw error;
  }
}

async function tablesOf(connection: Connection, schema: 'main' | 'restored'): Promise<string[]> {
  const { rows } = await connection.query(
    `SELECT name FROM ${schema}.sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'`,
  );
  return rows.map(([name]) => String(name));
}

async function holdsData(connection: Connection, tables: string[]): Promise<boolean> {
  for (const name of tables.filter((one) => !BOOKKEEPING.includes(one))) {
    if (!MODELS.some((model) => model === name)) return true;
    const { rows } = await connection.query(`SELECT 1 FROM main."${name}" LIMIT 1`);
    if (rows.length > 0) return true;
  }
  return false;
}

function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
