import { setFlagsFromString } from 'node:v8';
import type { Settings } from '../common/settings.js';
import type { Database } from './database.js';
import { requireDatabaseFile } from './home.js';
import { unlockInstallation } from './installation.js';
import { noticeUnmarkedMove, refuseIfMoved } from './maintenance/moved-mark.js';
import type { Vault } from './keys/vault.js';
import { clearAbandonedScratch } from './scratch.js';

export interface OpenedDatabase {
  database: Database;
  vault: Vault;
}

/** Connects, migrates and checks the key. The first call also creates the database and the key. */
export async function openDatabase(settings: Settings): Promise<OpenedDatabase> {
  clearAbandonedScratch(settings.home);
  const database = await connect(settings);
  // Prisma's query compiler is WebAssembly. V8 would start to optimise it at the first query, and a
  // short command would wait for that before it could exit.
  setFlagsFromString('--wasm-tiering-budget=2000000000');
  try {
    const vault = await unlockInstallation(database, settings);
    if (database.kind === 'postgresql') await noticeUnmarkedMove(database, settings.home);
    return { database, vault };
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** Loads only the driver that is needed: each is a large part of a command's start-up time. */
async function connect(settings: Settings): Promise<Database> {
  const { databaseUrl, home } = settings;
  if (databaseUrl)
    return (await import('./postgresql/open.js')).openPostgres(databaseUrl, settings);
  refuseIfMoved(home);
  const database = await (await import('./sqlite/open.js')).openSqlite(home);
  database.addGuard(() => refuseIfMoved(home));
  return database;
}

/** Opens the database for one piece of work that needs no service. */
export async function withDatabase<T>(
  settings: Settings,
  work: (opened: OpenedDatabase) => Promise<T>,
): Promise<T> {
  const opened = await openDatabase(settings);
  return work(opened).finally(() => opened.database.close());
}

/** For work that would look like a success on a new, empty database. */
export function withExistingDatabase<T>(
  settings: Settings,
  work: (opened: OpenedDatabase) => Promise<T>,
): Promise<T> {
  if (settings.databaseUrl === undefined) requireDatabaseFile(settings.home);
  return withDatabase(settings, work);
}
