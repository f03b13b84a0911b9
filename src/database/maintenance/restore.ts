import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hasCode, systemCode, WifleetError } from '../../common/errors.js';
import { fromColumn } from '../../common/json.js';
import { cannotWrite, createDraft, flushFile, PRIVATE_FILE } from '../../common/private-file.js';
import type { Settings } from '../../common/settings.js';
import { recordActivity } from '../activity.js';
import { refusePostgres } from './backup.js';
import type { Transaction } from '../database.js';
import { createInHome, databaseFile } from '../home.js';
import { requireSound } from './inspect.js';
import { fittingFile, type Lock, readLock, unlock } from '../installation.js';
import { keyFile } from '../keys/key.js';
import { removeMovedMark } from './moved-mark.js';
import { retiredKeyFiles } from '../keys/next-key.js';
import { openSqliteFile } from '../sqlite/open.js';
import { holdsData, replaceDatabase } from '../sqlite/replace.js';
import { copyDatabase } from '../sqlite/upkeep.js';

interface Contents {
  networks: number;
  tablets: number;
  /** The names of the tokens that work from now on, whether or not they were revoked since. */
  tokens: string[];
  /** About the key that the restored database needs. */
  warnings: string[];
}

export interface RestoreReport extends Contents {
  /** Where the database that was replaced is kept, if it held anything. */
  replaced: string | null;
}

/** Checks a copy of the backup, and only then puts it in the database's place. */
export async function restore(
  settings: Settings,
  name: string,
  actor: string,
  { force = false },
): Promise<RestoreReport> {
  refusePostgres(settings, 'Restore a dump with "pg_restore", into an empty database.');
  const { home } = settings;
  const file = resolve(name);
  if (!existsSync(file) || !statSync(file).isFile())
    throw new WifleetError('FILE_UNREADABLE', `There is no file ${file}. Check the path.`);
  const target = existsSync(databaseFile(home))
    ? realpathSync(databaseFile(home))
    : databaseFile(home);
  const folder = createInHome(home, () => mkdtempSync(join(home, 'restoring-')));
  const leftovers = [folder];
  try {
    const copy = join(realpathSync(folder), 'copy.db');
    await copyWithLog(file, copy);
    const contents = await prepare(copy, file, settings, actor);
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

async function prepare(
  copy: string,
  file: string,
  settings: Settings,
  actor: string,
): Promise<Contents> {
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
      await database.transaction(forgetWhatTabletsHold);
      const summary = `Restored the database from ${basename(file)}`;
      await recordActivity(client, { actor, action: 'restore', summary });
      const tokens = (await client.credential.findMany()).map(({ name }) => name).sort();
      return {
        networks: await client.network.count(),
        tablets: await client.tablet.count(),
        tokens,
        warnings: keyWarnings(lock, settings),
      };
    } finally {
      await database.close();
    }
  } catch (error) {
    if (hasCode(error, 'DATABASE_DAMAGED', 'DATABASE_FOREIGN')) throw notABackup(file);
    if (!(error instanceof WifleetError)) throw error;
    const message = error.message.replace(copy, () => file);
    throw new WifleetError(error.code, `Nothing was restored. ${message}`);
  }
}

/** They may have been changed since the backup, and a password that cannot be read would pass for the old one. */
async function forgetWhatTabletsHold(tx: Transaction): Promise<void> {
  for (const row of await tx.tablet.findMany({ select: { serial: true, managed: true } })) {
    const ssids = Object.keys(fromColumn<object>(row.managed));
    const managed = JSON.stringify(Object.fromEntries(ssids.map((ssid) => [ssid, ''])));
    await tx.tablet.updateMany({
      where: { serial: row.serial },
      data: { managed, syncedDigest: null },
    });
  }
  await tx.tablet.updateMany({ where: { status: 'in-sync' }, data: { status: 'unconfirmed' } });
}

function keyWarnings(lock: Lock, { home, key }: Settings): string[] {
  const warnings: string[] = [];
  const retired = fittingFile(retiredKeyFiles(home), lock);
  if (key !== undefined && !fittingFile([keyFile(home)], lock)) {
    warnings.push(
      `Every later command needs this key too. Keep WIFLEET_KEY set, or put its text in ${keyFile(home)}, after you have kept a copy of any key that is there.`,
    );
  }
  if (retired) {
    warnings.push(
      `The retired key in ${retired} is in use again, so whoever had it can read this database. Run "wifleet database rotate-key" now.`,
    );
  }
  return warnings;
}

function notABackup(file: string): WifleetError {
  const message = `${file} is corrupt, or is not a backup of wifleet, so nothing was restored. Try another copy, or an earlier backup.`;
  return new WifleetError('DATABASE_DAMAGED', message);
}

function tidyAway(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // libsql keeps a file open until the process ends, and Windows then refuses to delete it.
  }
}
