import type { Socket } from 'node:net';
import pg, { type ClientConfig } from 'pg';
import { systemCode, WifleetError } from '../../common/errors.js';
import type { Settings } from '../../common/settings.js';
import { Database, TRANSACTION_LIMITS } from '../database.js';
import { PrismaClient } from '../generated/postgresql/client.js';
import { MIGRATION_FOLDERS } from '../migrations.js';
import { postgresAdapter } from './adapter.js';
import { parseAddress } from './address.js';
import { clientWithDeadline } from './client.js';
import { NO_TLS, toFault } from './errors.js';
import { migratePostgres } from './migrate.js';
import { tlsWarnings, waysToConnect } from './tls.js';

/** pg_hba.conf can refuse a connection for having TLS or for lacking it, and a handshake can fail. */
const WORTH_ANOTHER_WAY = /^(28000|EPROTO|ERR_SSL)/;
/** How much longer than one connection a query may wait for its turn in the pool. */
const QUEUE_FACTOR = 6;

export async function openPostgres(
  url: string,
  { databasePatience: patienceMs, home }: Settings,
): Promise<Database> {
  const { location, ...address } = parseAddress(url);
  try {
    const ways = waysToConnect(address.url);
    const { Client, connection, way } = await connect(ways, patienceMs);
    const { remoteAddress } = connection.connection.stream as Socket;
    const warnings = tlsWarnings(way, remoteAddress, location);
    const folder = MIGRATION_FOLDERS.postgresql;
    const schema = await migratePostgres(connection, location, folder, {
      schema: address.schema,
      home,
    }).finally(() => connection.end());
    const pool = { Client, connectionTimeoutMillis: QUEUE_FACTOR * patienceMs };
    const adapter = postgresAdapter(pool, schema, location);
    const client = new PrismaClient({ adapter, transactionOptions: TRANSACTION_LIMITS });
    // Both clients come from one schema, and this one can do all that SQLite's can.
    return new Database(client as unknown as Database['client'], 'postgresql', location, {
      schema: pg.escapeIdentifier(schema),
      warnings,
    });
  } catch (error) {
    throw error instanceof WifleetError ? error : toFault(error, location);
  }
}

async function connect(
  ways: ClientConfig[],
  patienceMs: number,
): Promise<{ Client: typeof pg.Client; connection: pg.Client; way: ClientConfig }> {
  let refusal: unknown;
  for (const way of ways) {
    const Client = clientWithDeadline(way, patienceMs);
    const connection = new Client();
    try {
      await connection.connect();
      return { Client, connection, way };
    } catch (error) {
      await connection.end();
      const lacksTls = (error as Error).message === NO_TLS;
      if (!lacksTls && !WORTH_ANOTHER_WAY.test(systemCode(error) ?? '')) throw error;
      if (!lacksTls || !refusal) refusal = error;
    }
  }
  throw refusal;
}
