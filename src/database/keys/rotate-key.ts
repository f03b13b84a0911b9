import { WifleetError } from '../../common/errors.js';
import type { Settings } from '../../common/settings.js';
import { recordActivity } from '../activity.js';
import type { Database, Transaction } from '../database.js';
import { createInHome } from '../home.js';
import { fits, INSTALLATION_ID, readLock, sealKeyCheck } from '../installation.js';
import { createNextKey, isNextKey, promoteNextKey, retiredKeyFile } from './next-key.js';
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
  warnings: string[];
}

/** One transaction changes every secret, so the database is always under one key or the other. */
export async function rotateKey(settings: Settings, actor: string): Promise<Rotation> {
  return withExistingDatabase(settings, async ({ database, vault }) => {
    const { next, values } = await database.transaction(async (tx) => {
      await lockOutOthers(tx, vault);
      const next = createInHome(settings.home, () => createNextKey(settings.home));
      await recordActivity(tx, { actor, action: 'rotate-key', summary: 'Rotated the key' });
      return { next, values: await reseal(tx, vault, next) };
    });
    const retired = settings.key === undefined ? retiredKeyFile(next) : null;
    if (retired) createInHome(settings.home, () => promoteNextKey(next, settings.home));
    const warnings = await eraseOldCiphertext(database).then(
      () => [],
      () => [
        'Copies under the old key may remain in the unused parts of the database, which was busy or short of disk space. Rotate again later to erase them.',
      ],
    );
    return { values, keyFile: next.keySource, retiredKeyFile: retired, warnings };
  });
}

/** Changes to the catalogue, and other rotations, wait for this row. */
async function lockOutOthers(tx: Transaction, vault: Vault): Promise<void> {
  await tx.installation.updateMany({ data: { revision: { increment: 1 } } });
  const lock = await readLock(tx);
  if (!lock || !fits(vault, lock))
    throw new WifleetError('CONFLICT', 'The key has just been rotated by somebody else.');
  if (isNextKey(vault)) {
    throw new WifleetError(
      'CONFLICT',
      `The last rotation's key is still only in ${vault.keySource}. Put its text in WIFLEET_KEY, or in the key file, before you rotate again.`,
    );
  }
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
