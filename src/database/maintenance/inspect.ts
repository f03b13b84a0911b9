import { statSync } from 'node:fs';
import type { Database } from '../database.js';
import type { OpenedDatabase } from '../open.js';
import { createPacer } from '../../common/pacing.js';
import { sealedValues } from '../keys/sealed-columns.js';

/** Throws DATABASE_DAMAGED unless the file is sound and every secret in it opens. */
export async function requireSound({ database, vault }: OpenedDatabase): Promise<void> {
  if (database.kind === 'sqlite')
    await (await import('../sqlite/upkeep.js')).requireIntact(database.location);
  const pace = createPacer();
  for await (const { sealed, context } of sealedValues(database.client)) {
    vault.open(sealed, context);
    await pace();
  }
}

export async function sizeInBytes({ kind, location, client }: Database): Promise<number> {
  if (kind === 'sqlite') return statSync(location).size;
  const [row] = await client.$queryRaw<
    { size: bigint }[]
  >`SELECT pg_database_size(current_database()) AS size`;
  return Number(row?.size);
}
