import { statSync } from 'node:fs';
import type { Database } from '../database.js';
import type { OpenedDatabase } from '../open.js';
import { createPacer } from '../../common/pacing.js';
import { sealedValues } from '../keys/sealed-columns.js';
import { withConnection } from '../sqlite/connection.js';
import { requireIntact } from '../sqlite/upkeep.js';

/** Throws DATABASE_DAMAGED unless the file is sound and every secret in it opens. */
export async function requireSound({ database, vault }: OpenedDatabase): Promise<void> {
  if (database.kind === 'sqlite') await withConnection(database.location, requireIntact);
  const pace = createPacer();
  for await (const { sealed, context } of sealedValues(database.client)) {
    vault.open(sealed, context);
    await pace();
  }
}

export function countNetworks({ client }: Database): Promise<number> {
  return client.network.count();
}

/** The serials of the tablets on which a run began and did not end. */
export async function unfinishedTablets({ client }: Database): Promise<string[]> {
  const where = { unfinished: { not: null } };
  const rows = await client.tablet.findMany({ where, select: { serial: true } });
  return rows.map(({ serial }) => serial);
}

export async function sizeInBytes({ kind, location, client }: Database): Promise<number> {
  if (kind === 'sqlite') return statSync(location).size;
  const [row] = await client.$queryRaw<
    { size: bigint }[]
  >`SELECT pg_database_size(current_database()) AS size`;
  return Number(row?.size);
}
