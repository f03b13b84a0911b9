import type { Cure } from '../common/cures.js';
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

/** What a database stores to tell its own key from any other. */
export interface KeyCheck {
  sealedKeyCheck: Uint8Array<ArrayBuffer>;
  sealedInheritance: Uint8Array | null;
}

/** Gives the vault that this database was sealed with, and keeps it so when the key is rotated. */
export async function unlockInstallation(database: Database, settings: Settings): Promise<Vault> {
  let known =
    (await readKeyCheck(database.client)) ?? (await createInstallation(database, settings));
  const vault = unlock(known, settings, database.location);
  database.addGuard(async (tx) => {
    const check = await readKeyCheck(tx);
    if (!check || Buffer.compare(check.sealedKeyCheck, known.sealedKeyCheck) === 0) return;
    vault.become(unlock(check, settings, database.location));
    known = check;
  });
  return vault;
}

export function readKeyCheck(tx: Transaction): Promise<KeyCheck | null> {
  const select = { sealedKeyCheck: true, sealedInheritance: true } as const;
  return tx.installation.findUnique({ where: { id: INSTALLATION_ID }, select });
}

export function sealKeyCheck(vault: Vault): Uint8Array<ArrayBuffer> {
  return vault.seal(KEY_CHECK, KEY_CHECK);
}

export function fits(vault: Vault, { sealedKeyCheck }: KeyCheck): boolean {
  try {
    vault.open(sealedKeyCheck, KEY_CHECK);
    return true;
  } catch {
    return false;
  }
}

/** Only a new database gets a new key. */
async function createInstallation(database: Database, settings: Settings): Promise<KeyCheck> {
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

/** Finds the key that fits, and finishes a rotation that stopped before it replaced the key file. */
export function unlock(check: KeyCheck, settings: Settings, location: string): Vault {
  // In this order, because a rotation may be renaming the first to the second.
  const next = nextKeys(settings.home).find((key) => fits(key, check));
  const usual = findKey(settings);
  const vault = usual && fits(usual, check) ? usual : next;
  if (!vault)
    throw usual ? keyWrong(location, usual, check, settings) : keyMissing(location, settings);
  if (vault === next && settings.key === undefined) {
    try {
      promoteNextKey(vault, settings.home);
    } catch {
      // The key works where it is, and `doctor` says where that is.
    }
  }
  if (check.sealedInheritance) vault.inherit(check.sealedInheritance);
  return vault;
}

/** The first of these files that holds the database's key. */
export function fittingFile(paths: string[], check: KeyCheck): string | undefined {
  return paths.find((path) => {
    try {
      const vault = readKey(path);
      return vault !== undefined && fits(vault, check);
    } catch {
      return false;
    }
  });
}

function keyMissing(location: string, { home }: Settings): WifleetError {
  return new WifleetError(
    'KEY_MISSING',
    `The database ${location} is encrypted, and its key file ${keyFile(home)} ` +
      'is missing. Copy the file from your backup or from the machine that set the database up, ' +
      'or put its text in WIFLEET_KEY.',
  );
}

function keyWrong(
  location: string,
  { keySource }: Vault,
  check: KeyCheck,
  { home, key }: Settings,
): WifleetError {
  const wrong = (advice: string, cure?: Cure): WifleetError =>
    new WifleetError(
      'KEY_WRONG',
      `The key in ${keySource} is not the one that the database ${location} was encrypted with. ${advice}`,
      { cure },
    );
  const usual = keyFile(home);
  if (fittingFile([usual], check)) return wrong(`The key in ${usual} fits: unset WIFLEET_KEY.`);
  const retired = fittingFile(retiredKeyFiles(home), check);
  if (!retired) {
    return wrong(
      'Keep a copy of that key, and put the right one in its place: the key from the last rotation or, for a backup, the key from its time.',
    );
  }
  const place = key === undefined ? `copy that file over ${usual}` : 'put its text in WIFLEET_KEY';
  return wrong(
    `The retired key in ${retired} fits. Keep a copy of the present key, ${place}, and try again.`,
    { code: 'rotate-key' },
  );
}
