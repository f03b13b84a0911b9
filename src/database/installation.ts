import { WifleetError } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { type Database, isUniqueViolation, type Transaction } from './database.js';
import { createKeyFile, findKey, keyFile, readKey } from './keys/key.js';
import { nextKeys, promoteNextKey, retiredKeyFiles } from './keys/next-key.js';
import type { Vault } from './keys/vault.js';

export const INSTALLATION_ID = 1;
const KEY_CHECK = 'key check';

/** Only a new installation gets these: an upgrade deletes nothing. */
export const DEFAULT_HISTORY = { historyDays: 365, detailDays: 30 };

export interface Lock {
  sealedKeyCheck: Uint8Array<ArrayBuffer>;
  sealedInheritance: Uint8Array | null;
}

/** Gives the vault that this database was sealed with, and keeps it so when the key is rotated. */
export async function unlockInstallation(database: Database, settings: Settings): Promise<Vault> {
  let known = (await readLock(database.client)) ?? (await createInstallation(database, settings));
  const vault = unlock(known, settings, database.location);
  database.addGuard(async (tx) => {
    const lock = await readLock(tx);
    if (!lock || Buffer.compare(lock.sealedKeyCheck, known.sealedKeyCheck) === 0) return;
    vault.become(unlock(lock, settings, database.location));
    known = lock;
  });
  return vault;
}

export function readLock(tx: Transaction): Promise<Lock | null> {
  const select = { sealedKeyCheck: true, sealedInheritance: true } as const;
  return tx.installation.findUnique({ where: { id: INSTALLATION_ID }, select });
}

export function sealKeyCheck(vault: Vault): Uint8Array<ArrayBuffer> {
  return vault.seal(KEY_CHECK, KEY_CHECK);
}

export function fits(vault: Vault, { sealedKeyCheck }: Lock): boolean {
  try {
    vault.open(sealedKeyCheck, KEY_CHECK);
    return true;
  } catch {
    return false;
  }
}

/** Only a new database gets a new key. */
async function createInstallation(database: Database, settings: Settings): Promise<Lock> {
  if (settings.key === undefined) createKeyFile(settings.home);
  const vault = findKey(settings);
  if (!vault) throw keyMissing(database.location, settings);
  const { installation } = database.client;
  const data = { id: INSTALLATION_ID, sealedKeyCheck: sealKeyCheck(vault), ...DEFAULT_HISTORY };
  return installation.create({ data }).catch((error: unknown) => {
    if (isUniqueViolation(error)) return installation.findFirstOrThrow();
    throw error;
  });
}

export function unlock(lock: Lock, settings: Settings, location: string): Vault {
  // In this order, because a rotation may be renaming the first to the second.
  const next = nextKeys(settings.home).find((key) => fits(key, lock));
  const usual = findKey(settings);
  const vault = usual && fits(usual, lock) ? usual : next;
  if (!vault)
    throw usual
      ? keyWrong(location, usual, keyCure(lock, settings))
      : keyMissing(location, settings);
  if (vault === next && settings.key === undefined) {
    try {
      promoteNextKey(vault, settings.home);
    } catch {
      // The key works where it is, and `doctor` says where that is.
    }
  }
  if (lock.sealedInheritance) vault.inherit(lock.sealedInheritance);
  return vault;
}

/** The first of these files that holds the database's key. */
export function fittingFile(paths: string[], lock: Lock): string | undefined {
  return paths.find((path) => {
    try {
      const vault = readKey(path);
      return vault !== undefined && fits(vault, lock);
    } catch {
      return false;
    }
  });
}

function keyCure(lock: Lock, { home, key }: Settings): string {
  const usual = keyFile(home);
  if (fittingFile([usual], lock)) return `The key in ${usual} fits: unset WIFLEET_KEY.`;
  const retired = fittingFile(retiredKeyFiles(home), lock);
  if (!retired)
    return 'Keep a copy of that key, and put the right one in its place: the key from the last rotation or, for a backup, the key from its time.';
  const place = key === undefined ? `copy that file over ${usual}` : 'put its text in WIFLEET_KEY';
  return `The retired key in ${retired} fits. Keep a copy of the present key, ${place}, and try again. Then run "wifleet database rotate-key".`;
}

function keyMissing(location: string, { home }: Settings): WifleetError {
  return new WifleetError(
    'KEY_MISSING',
    `The database ${location} is encrypted, and its key file ${keyFile(home)} ` +
      'is missing. Copy the file from your backup or from the machine that set the database up, ' +
      'or put its text in WIFLEET_KEY.',
  );
}

function keyWrong(location: string, { keySource }: Vault, cure: string): WifleetError {
  return new WifleetError(
    'KEY_WRONG',
    `The key in ${keySource} is not the one that the database ${location} was encrypted with. ${cure}`,
  );
}
