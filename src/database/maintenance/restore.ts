import { createReadStream, createWriteStream, existsSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hasCode, systemCode, type Warning, WifleetError } from '../../common/errors.js';
import { isFileError, PRIVATE_FILE } from '../../common/private-file.js';
import type { Settings } from '../../common/settings.js';
import { recordActivity } from '../activity.js';
import { createInHome, databaseFile, followLink } from '../home.js';
import { fits, fittingFile, type KeyCheck, readKeyCheck, unlock } from '../installation.js';
import { findKey, keyFile, toVault } from '../keys/key.js';
import { createNextKey, isNextKey, retiredKeyFiles } from '../keys/next-key.js';
import type { Vault } from '../keys/vault.js';
import { withScratchFolder } from '../scratch.js';
import { ensureDatabaseFile, openSqliteFile } from '../sqlite/open.js';
import { replaceDatabase } from '../sqlite/replace.js';
import { refusePostgres } from './backup.js';
import { requireSound } from './inspect.js';
import { removeMovedMark } from './moved-mark.js';
import type { Transaction } from '../database.js';

export interface RestoreOptions {
  /** Replace a database that holds data. */
  force?: boolean;
  /** What errors say after "the file", if not its path. */
  label?: string;
  /** The text of the backup's key. It becomes the installation's, and the present one is retired. */
  key?: string;
  /**
   * Lets a service restore while it has the database open. It runs while nobody else can write,
   * may read, and throws if work is under way. Without it, an open database is refused.
   */
  requireIdle?: () => Promise<void>;
  /** Runs in the restored copy, before it takes the database's place. */
  onRestored: (tx: Transaction) => Promise<void>;
}

interface Contents {
  networks: number;
  tablets: number;
  /** The names of the tokens that work from now on, whether or not they were revoked since. */
  tokens: string[];
}

export interface RestoreReport extends Contents {
  /** Where the database that was replaced is kept, if it held anything. */
  replaced: string | null;
  /** About the key that the restored database needs. */
  warnings: Warning[];
}

/** Checks a copy of the backup, and only then puts it in the database's place. */
export async function restore(
  settings: Settings,
  name: string,
  actor: string,
  { force = false, label = resolve(name), key, requireIdle, onRestored }: RestoreOptions,
): Promise<RestoreReport> {
  refusePostgres(settings, 'Restore a dump with "pg_restore", into an empty database.');
  const { home } = settings;
  const file = resolve(name);
  if (!existsSync(file) || !statSync(file).isFile())
    throw new WifleetError('FILE_UNREADABLE', `There is no file ${file}. Check the path.`);
  const target = createInHome(home, () => followLink(databaseFile(home)));

  const restoreThrough = async (
    folder: string,
  ): Promise<Omit<RestoreReport, 'warnings'> & { check: KeyCheck }> => {
    const source = join(folder, 'copy.db');
    await copyWithLog(file, source);
    const open = (check: KeyCheck): Vault =>
      key === undefined ? unlock(check, settings, label) : unlockWith(key, check);
    const summary = `Restored the database from ${basename(file)}`;
    const { check, contents } = await prepare(source, label, open, async (tx) => {
      await onRestored(tx);
      await recordActivity(tx, { actor, action: 'restore', summary });
    });

    let nextKey: Vault | undefined;
    const approve = async (holdsData: boolean): Promise<void> => {
      if (holdsData && !force) throw holdsDataAlready(target);
      await requireIdle?.();
      // As in a rotation, the key is on the disk before the database needs it.
      if (key !== undefined && !isKeyInUse(check, settings)) nextKey = createNextKey(home, key);
    };
    createInHome(home, () => ensureDatabaseFile(home));
    const replacement = { home, source, approve, mayBeOpen: requireIdle !== undefined };
    const replaced = await replaceDatabase(target, replacement).catch((error: unknown) => {
      if (nextKey) rmSync(nextKey.keySource, { force: true });
      throw error;
    });
    return { ...contents, replaced, check };
  };
  const { check, ...report } = await withScratchFolder(
    { parent: dirname(target), home },
    restoreThrough,
  ).catch((error: unknown) => {
    throw nothingRestored(isFileError(error) ? diskError(target, error) : error);
  });
  createInHome(home, () => removeMovedMark(home));
  return { ...report, warnings: keyWarnings(check, settings) };
}

/** A database that was copied by hand can have its last changes in a log beside it. */
async function copyWithLog(file: string, copy: string): Promise<void> {
  for (const end of existsSync(`${file}-wal`) ? ['', '-wal'] : ['']) {
    const to = createWriteStream(copy + end, { mode: PRIVATE_FILE });
    await pipeline(createReadStream(file + end), to).catch((error: unknown) => {
      const { syscall, path } = error as NodeJS.ErrnoException;
      if (syscall !== 'read' && path !== file + end) throw error;
      const message = `Cannot read ${file}${end} (${systemCode(error)}). Check its permissions, and its disk.`;
      throw new WifleetError('FILE_UNREADABLE', message);
    });
  }
}

/** Checks and migrates the copy, and takes out of it what belonged to the moment of the backup. */
async function prepare(
  copy: string,
  label: string,
  open: (check: KeyCheck) => Vault,
  onRestored: RestoreOptions['onRestored'],
): Promise<{ check: KeyCheck; contents: Contents }> {
  try {
    const database = await openSqliteFile(copy);
    try {
      const { client } = database;
      const check = await readKeyCheck(client);
      if (!check) throw notABackup(label);
      await requireSound({ database, vault: open(check) });
      await client.lease.deleteMany();
      await client.credential.deleteMany({ where: { kind: { not: 'token' } } });
      await database.transaction(onRestored);
      const tokens = (await client.credential.findMany()).map(({ name }) => name).sort();
      const [networks, tablets] = [await client.network.count(), await client.tablet.count()];
      return { check, contents: { networks, tablets, tokens } };
    } finally {
      await database.close();
    }
  } catch (error) {
    if (hasCode(error, 'DATABASE_DAMAGED', 'DATABASE_FOREIGN')) throw notABackup(label);
    if (!hasCode(error, 'DATABASE_TOO_NEW')) throw error;
    const message = `The file ${label} was written by a newer wifleet. Update wifleet on this machine.`;
    throw new WifleetError('DATABASE_TOO_NEW', message);
  }
}

function unlockWith(key: string, check: KeyCheck): Vault {
  const vault = toVault(key, 'The key file that you gave');
  if (!fits(vault, check)) {
    const message = 'The key that you gave does not open this backup. Give the key from its time.';
    throw new WifleetError('KEY_WRONG', message);
  }
  if (check.sealedInheritance) vault.inherit(check.sealedInheritance);
  return vault;
}

function isKeyInUse(check: KeyCheck, settings: Settings): boolean {
  const present = findKey(settings);
  return present !== undefined && fits(present, check);
}

function keyWarnings(check: KeyCheck, settings: Settings): Warning[] {
  const { home } = settings;
  const warnings: Warning[] = [];
  // Unlocking also makes a key that came with the backup the key file.
  const vault = unlock(check, settings, databaseFile(home));
  if (isNextKey(vault)) {
    warnings.push({
      code: 'KEY_NOT_IN_PLACE',
      message: `The backup's key is in ${vault.keySource}, which wifleet uses meanwhile. Put its text in WIFLEET_KEY if that is set, or else in ${keyFile(home)}.`,
    });
  } else if (settings.key !== undefined && !fittingFile([keyFile(home)], check)) {
    warnings.push({
      code: 'KEY_NOT_IN_PLACE',
      message: `Every later command needs this key too. Keep WIFLEET_KEY set, or put its text in ${keyFile(home)}, after you have kept a copy of any key that is there.`,
    });
  }
  const retired = fittingFile(retiredKeyFiles(home), check);
  if (retired) {
    warnings.push({
      code: 'RETIRED_KEY_IN_USE',
      message: `The retired key in ${retired} is in use again, so whoever had it can read this database.`,
      cure: { code: 'rotate-key' },
    });
  }
  return warnings;
}

function nothingRestored(error: unknown): unknown {
  if (!(error instanceof WifleetError)) return error;
  const { code, message, cure } = error;
  return new WifleetError(code, `Nothing was restored. ${message}`, { cure });
}

function holdsDataAlready(target: string): WifleetError {
  const message = `The database ${target} holds data. If you replace it, it is kept under another name.`;
  return new WifleetError('CONFLICT', message, { cure: { code: 'force-restore' } });
}

function diskError(target: string, error: unknown): WifleetError {
  return new WifleetError(
    'OUTPUT_FAILED',
    `Cannot write in ${dirname(target)} (${systemCode(error)}). Check that you may write there, and that its disk is sound and has room for three times the database.`,
  );
}

function notABackup(label: string): WifleetError {
  const message = `The file ${label} is corrupt, or is not a backup of wifleet. Try another copy, or an earlier backup.`;
  return new WifleetError('DATABASE_DAMAGED', message);
}
