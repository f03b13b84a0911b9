import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hasCode, systemCode, WifleetError } from '../common/errors.js';
import { cannotWrite, createDraft, flushFile, PRIVATE_FILE } from '../common/private-file.js';
import type { Settings } from '../common/settings.js';
import { refusePostgres } from './backup.js';
import { createInHome, databaseFile } from './home.js';
import { requireSound } from './inspect.js';
import { readLock, unlock } from './installation.js';
import { removeMovedMark } from './moved-mark.js';
import { openSqliteFile } from './sqlite/open.js';
import { holdsData, replaceDatabase } from './sqlite/replace.js';
import { copyDatabase } from './sqlite/upkeep.js';

interface Contents {
  networks: number;
  tablets: number;
  /** The names of the tokens that work from now on, whether or not they were revoked since. */
  tokens: string[];
}

export interface RestoreReport extends Contents {
  /** Where the database that was replaced is kept, if it held anything. */
  replaced: string | null;
}

/** Checks a copy of the backup, and only then puts it in the database's place. */
export async function restore(
  settings: Settings,
  name: string,
  { force = false },
): Promise<RestoreReport> {
  refusePostgres(settings, 'Restore a dump with "pg_restore", into an empty database.');
  const { home } = settings;
  const file = resolve(name);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new WifleetError('FILE_UNREADABLE', `There is no file ${file}. Check the path.`);
  const target = existsSync(databaseFile(home))
    ? realpathSync(databaseFile(home))
    : databaseFile(home);
  const folder = createInHome(home, () => mkdtempSync(join(home, 'restoring-')));
  const leftovers = [folder];
  try {
    const copy = join(folder, 'copy.db');
    await copyWithLog(file, copy);
    const contents = await check(copy, file, settings);
    const draft = createInHome(home, () => createDraft(target));
    leftovers.push(draft);
    await copyDatabase(copy, draft);
    flushFile(draft);

    const isFilled = await holdsData(target);
    if (isFilled && !force) {
      const message = `The database ${target} holds data, so nothing was restored. Add --force to replace it; it is then kept under another name.`;
      throw new WifleetError('CONFLICT', message);
    }
    const replaced = replaceDatabase(target, draft, { keep: isFilled });
    removeMovedMark(home);
    return { ...contents, replaced };
  } finally {
    for (const path of leftovers) tidyAway(path);
  }
}

/** A database that was copied by hand can have its last changes in a log beside it. */
async function copyWithLog(file: string, copy: string): Promise<void> {
  for (const end of existsSync(`${file}-wal`) ? ['', '-wal'] : ['']) {
    const to = createWriteStream(copy + end, { mode: PRIVATE_FILE });
    await pipeline(createReadStream(file + end), to).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).syscall === 'write') throw cannotWrite(copy, error);
      const message = `Cannot read ${file}${end} (${systemCode(error)}). Check its permissions.`;
      throw new WifleetError('FILE_UNREADABLE', message);
    });
  }
}

async function check(copy: string, file: string, settings: Settings): Promise<Contents> {
  try {
    const database = await openSqliteFile(copy);
    try {
      const { client } = database;
      const lock = await readLock(client);
      if (!lock) throw notABackup(file);
      await requireSound({ database, vault: unlock(lock, settings, file) });
      // Leases and sign-ins belonged to the moment of the backup.
      await client.lease.deleteMany();
      await client.credential.deleteMany({ where: { kind: { not: 'token' } } });
      const tokens = (await client.credential.findMany()).map(({ name }) => name).sort();
      return {
        networks: await client.network.count(),
        tablets: await client.tablet.count(),
        tokens,
      };
    } finally {
      await database.close();
    }
  } catch (error) {
    if (hasCode(error, 'DATABASE_DAMAGED', 'DATABASE_FOREIGN')) throw notABackup(file);
    if (hasCode(error, 'KEY_WRONG')) throw underAnotherKey(file);
    if (!(error instanceof WifleetError)) throw error;
    throw new WifleetError(error.code, error.message.replace(/\S*copy\.db/, file));
  }
}

function notABackup(file: string): WifleetError {
  const message = `${file} is corrupt, or is not a backup of wifleet, so nothing was restored. Try another copy, or an earlier backup.`;
  return new WifleetError('DATABASE_DAMAGED', message);
}

function underAnotherKey(file: string): WifleetError {
  const message =
    `${file} was encrypted with another key, so nothing was restored. Keep a copy of the present key, and put the key ` +
    'from the time of the backup in its place. A rotation leaves that beside it, as wifleet.key.retired-DATE.';
  return new WifleetError('KEY_WRONG', message);
}

function tidyAway(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // libsql keeps a file open until the process ends, and Windows then refuses to delete it.
  }
}
