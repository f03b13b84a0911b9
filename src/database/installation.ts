import { WifleetError } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { type Database, isUniqueViolation } from './database.js';
import { createKeyFile, findKey, keyFile } from './key.js';
import type { Vault } from './vault.js';

export const INSTALLATION_ID = 1;
const KEY_CHECK = 'key check';

/** Gives the vault that this database was sealed with. Only a new database gets a new key. */
export async function unlockInstallation(database: Database, settings: Settings): Promise<Vault> {
  const { installation } = database.client;
  const row = await installation.findUnique({ where: { id: INSTALLATION_ID } });
  if (row) return checkKey(requireKey(database, settings), row.sealedKeyCheck, database);

  if (!findKey(settings)) createKeyFile(settings.home);
  const vault = requireKey(database, settings);
  try {
    const sealedKeyCheck = vault.seal(KEY_CHECK, KEY_CHECK);
    await installation.create({ data: { id: INSTALLATION_ID, sealedKeyCheck } });
    return vault;
  } catch (error) {
    if (isUniqueViolation(error)) return unlockInstallation(database, settings);
    throw error;
  }
}

function requireKey(database: Database, settings: Settings): Vault {
  const vault = findKey(settings);
  if (vault) return vault;
  throw new WifleetError(
    'KEY_MISSING',
    `The database ${database.location} is encrypted, and its key file ${keyFile(settings.home)} ` +
      'is missing. Copy the file from your backup or from the machine that set the database up, ' +
      'or put its text in WIFLEET_KEY.',
  );
}

function checkKey(vault: Vault, sealedKeyCheck: Uint8Array, database: Database): Vault {
  try {
    vault.open(sealedKeyCheck, KEY_CHECK);
    return vault;
  } catch {
    throw new WifleetError(
      'KEY_WRONG',
      `The key in ${vault.keySource} is not the one that the database ${database.location} was ` +
        'encrypted with. Use the key that was made with this database.',
    );
  }
}
