import { WifleetError } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { type Database, isUniqueViolation, type Transaction } from './database.js';
import { createKeyFile, findKey, keyFile } from './key.js';
import { nextKeys, promoteNextKey } from './next-key.js';
import type { Vault } from './vault.js';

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
  if (!vault) throw usual ? keyWrong(location, usual) : keyMissing(location, settings);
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

function keyMissing(location: string, { home }: Settings): WifleetError {
  return new WifleetError(
    'KEY_MISSING',
    `The database ${location} is encrypted, and its key file ${keyFile(home)} ` +
      'is missing. Copy the file from your backup or from the machine that set the database up, ' +
      'or put its text in WIFLEET_KEY.',
  );
}

function keyWrong(location: string, { keySource }: Vault): WifleetError {
  return new WifleetError(
    'KEY_WRONG',
    `The key in ${keySource} is not the one that the database ${location} was encrypted with. ` +
      'Use the key that was made with it or, if that was rotated, the one from the last rotation.',
  );
}
