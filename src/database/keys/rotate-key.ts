import { systemCode, WifleetError } from '../../common/errors.js';
import type { Settings } from '../../common/settings.js';
import { recordActivity } from '../activity.js';
import { type Database, NO_TIME_LIMIT, type Transaction } from '../database.js';
import { createInHome, keptCopies } from '../home.js';
import {
  fits,
  fittingFile,
  INSTALLATION_ID,
  type KeyCheck,
  readKeyCheck,
  sealKeyCheck,
} from '../installation.js';
import { keyFile } from './key.js';
import {
  createNextKey,
  isNextKey,
  promoteNextKey,
  retiredKeyFiles,
  retireLeftoverKeys,
} from './next-key.js';
import { withExistingDatabase } from '../open.js';
import { SEALED_MODELS, sealedValues } from './sealed-columns.js';
import { table } from '../tables.js';
import type { Vault } from './vault.js';

export interface Rotation {
  /** How many secrets were encrypted again. */
  values: number;
  /** Holds the new key. */
  keyFile: string;
  /** Holds the old key, unless that came from WIFLEET_KEY. */
  retiredKeyFile: string | null;
  /** The copies of the database that restores and upgrades have kept. Old keys still open them. */
  olderCopies: string[];
  warnings: string[];
}

/** One transaction changes every secret, so the database is always under one key or the other. */
export async function rotateKey(settings: Settings, actor: string): Promise<Rotation> {
  const { home } = settings;
  return withExistingDatabase(settings, async ({ database, vault }) => {
    const { next, values, oldCheck } = await database.transaction(async (tx) => {
      const oldCheck = await lockOutOthers(tx, vault);
      const next = createInHome(home, () => {
        retireLeftoverKeys(home);
        return createNextKey(home);
      });
      await recordActivity(tx, { actor, action: 'rotate-key', summary: 'Rotated the key' });
      return { next, values: await reseal(tx, vault, next), oldCheck };
    }, NO_TIME_LIMIT);

    // The key has been rotated, so what fails from here on is only a warning.
    const usesKeyFile = settings.key === undefined;
    const warnings = usesKeyFile ? replaceKeyFile(next, home) : [];
    await eraseOldCiphertext(database).catch(() =>
      warnings.push(
        'Copies under the old key may remain in the unused parts of the database, which was busy or short of disk space. Rotate again later to erase them.',
      ),
    );
    const oldKeyFile = fittingFile([...retiredKeyFiles(home), keyFile(home)], oldCheck);
    return {
      values,
      keyFile: next.keySource,
      retiredKeyFile: (usesKeyFile && oldKeyFile) || null,
      olderCopies: keptCopies(home),
      warnings,
    };
  });
}

/** Gives a warning if that cannot be done, as when the file is a mount or Windows has it open. */
function replaceKeyFile(next: Vault, home: string): string[] {
  try {
    promoteNextKey(next, home);
    return [];
  } catch (error) {
    return [
      `The key was rotated, but ${keyFile(home)} could not be replaced (${systemCode(error) ?? 'unknown cause'}) and still holds the old key. ` +
        `The new key is only in ${next.keySource}, which wifleet uses meanwhile. Keep a copy of both. ` +
        'Then close any program that has the key file open or, if it is a mount, put the new key in the file that is mounted.',
    ];
  }
}

/** Changes to the catalogue, and other rotations, wait for this row. */
async function lockOutOthers(tx: Transaction, vault: Vault): Promise<KeyCheck> {
  await tx.installation.updateMany({ data: { revision: { increment: 1 } } });
  const check = await readKeyCheck(tx);
  if (!check || !fits(vault, check))
    throw new WifleetError('CONFLICT', 'The key has just been rotated by somebody else.');
  if (isNextKey(vault)) {
    throw new WifleetError(
      'CONFLICT',
      `The last rotation's key is still only in ${vault.keySource}. Put its text in WIFLEET_KEY, or in the key file, before you rotate again.`,
    );
  }
  return check;
}

async function reseal(tx: Transaction, vault: Vault, next: Vault): Promise<number> {
  let values = 0;
  for await (const { model, where, column, context, sealed } of sealedValues(tx)) {
    const data = { [column]: next.seal(vault.open(sealed, context), context) };
    await table(tx, model).updateMany({ where, data });
    values += 1;
  }
  await tx.installation.updateMany({
    where: { id: INSTALLATION_ID },
    data: { sealedKeyCheck: sealKeyCheck(next), sealedInheritance: vault.exportKeysFor(next) },
  });
  return values;
}

/** Both databases leave what was replaced in free pages, and SQLite in its log too. */
async function eraseOldCiphertext({ kind, location, client, schema }: Database): Promise<void> {
  if (kind === 'sqlite') return (await import('../sqlite/upkeep.js')).compact(location);
  const tables = ['Installation', ...SEALED_MODELS].map((model) => `${schema}."${model}"`);
  await client.$executeRawUnsafe(`VACUUM FULL ${tables.join(', ')}`);
}
