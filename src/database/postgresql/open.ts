import pg from 'pg';
import { WifleetError } from '../../common/errors.js';
import { Database, TRANSACTION_LIMITS } from '../database.js';
import { PrismaClient } from '../generated/postgresql/client.js';
import { MIGRATION_FOLDERS } from '../migrations.js';
import { postgresAdapter } from './adapter.js';
import { parseAddress, type PostgresAddress } from './address.js';
import { unavailable } from './errors.js';
import { migratePostgres } from './migrate.js';

const CONNECT_TIMEOUT_MS = 10_000;

export async function openPostgres(url: string): Promise<Database> {
  const address = parseAddress(url);
  const schema = await prepareSchema(address).catch((error: unknown) => {
    throw error instanceof WifleetError ? error : unavailable(error, address.location);
  });
  const adapter = postgresAdapter({ ...address, schema });
  const client = new PrismaClient({ adapter, transactionOptions: TRANSACTION_LIMITS });
  // Both clients come from one schema, and this one can do all that SQLite's can.
  return new Database(client as unknown as Database['client'], 'postgresql', address.location);
}

/** Migrates, and gives the name of the schema that holds the tables. */
async function prepareSchema({ url, location, schema }: PostgresAddress): Promise<string> {
  const connection = new pg.Client({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  });
  // A lost connection also fails the query in progress, which reports it.
  connection.on('error', () => undefined);
  try {
    await connection.connect();
    if (schema) await connection.query(`SET search_path = ${pg.escapeIdentifier(schema)}`);
    await migratePostgres(connection, location, MIGRATION_FOLDERS.postgresql);
    const { rows } = await connection.query<{ name: string }>('SELECT current_schema() AS name');
    return rows[0]?.name ?? 'public';
  } finally {
    await connection.end();
  }
}
