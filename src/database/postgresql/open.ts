import pg from 'pg';
import { systemCode, WifleetError } from '../../common/errors.js';
import { Database, TRANSACTION_LIMITS } from '../database.js';
import { PrismaClient } from '../generated/postgresql/client.js';
import { MIGRATION_FOLDERS } from '../migrations.js';
import { postgresAdapter } from './adapter.js';
import { parseAddress } from './address.js';
import { clientWithDeadline } from './client.js';
import { NO_TLS, toFault } from './errors.js';
import { migratePostgres } from './migrate.js';
import { waysToConnect } from './tls.js';

/** pg_hba.conf can refuse a connection for having TLS or for lacking it, and a handshake can fail. */
const WORTH_ANOTHER_WAY = /^(28000|EPROTO|ERR_SSL)/;
/** How much longer than one connection a query may wait for its turn in the pool. */
const QUEUE_FACTOR = 6;

export async function openPostgres(url: string, patienceMs: number): Promise<Database> {
  const { location, ...address } = parseAddress(url);
  try {
    const ways = waysToConnect(address.url).map((way) => clientWithDeadline(way, patienceMs));
    const { Client, connection } = await connect(ways);
    const folder = MIGRATION_FOLDERS.postgresql;
    const schema = await migratePostgres(connection, location, folder, address.schema).finally(() =>
      connection.end(),
    );
    const pool = { Client, connectionTimeoutMillis: QUEUE_FACTOR * patienceMs };
    const adapter = postgresAdapter(pool, schema, location);
    const client = new PrismaClient({ adapter, transactionOptions: TRANSACTION_LIMITS });
    // Both clients come from one schema, and this one can do all that SQLite's can.
    return new Database(client as unknown as Database['client'], 'postgresql', location, {
      schema: pg.escapeIdentifier(schema),
    });
  } catch (error) {
    throw error instanceof WifleetError ? error : toFault(error, location);
  }
}

async function connect(
  ways: (typeof pg.Client)[],
): Promise<{ Client: typeof pg.Client; connection: pg.Client }> {
  let refusal: unknown;
  for (const Client of ways) {
    const connection = new Client();
    try {
      await connection.connect();
      return { Client, connection };
    } catch (error) {
      await connection.end();
      const lacksTls = (error as Error).message === NO_TLS;
      if (!lacksTls && !WORTH_ANOTHER_WAY.test(systemCode(error) ?? '')) throw error;
      if (!lacksTls || !refusal) refusal = error;
    }
  }
  throw refusal;
}
