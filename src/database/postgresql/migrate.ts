import pg, { type ClientBase } from 'pg';
import { migrate, type MigrationTarget } from '../migrations.js';
import { dumpBeforeUpgrade } from './dump.js';

/** Any number will do, as long as every wifleet uses the same. */
const MIGRATION_LOCK = 0x77_69_66_6c;

// Tables that an extension brought, as PostGIS does, belong to nobody.
const TABLES = `SELECT relname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
  WHERE relkind IN ('r', 'p') AND nspname !~ '^(pg_|information_schema$)'
  AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = pg_class.oid AND deptype = 'e')`;

/** Gives the name of the schema that holds the tables. An upgrade first leaves a dump in `home`. */
export async function migratePostgres(
  connection: ClientBase,
  location: string,
  folder: string,
  { schema, home }: { schema?: string; home?: string } = {},
): Promise<string> {
  const firstColumn = async (text: string): Promise<string[]> =>
    (await connection.query<[string]>({ text, rowMode: 'array' })).rows.map(([value]) => value);
  const target: MigrationTarget = {
    location,
    timestampType: 'TIMESTAMPTZ',
    firstColumn,
    tableNames: () => firstColumn(`${TABLES} AND nspname = current_schema()`),
    neighbourTables: async () =>
      schema === undefined ? firstColumn(`${TABLES} AND nspname <> current_schema()`) : [],
    async runScript(script) {
      await connection.query(script);
    },
    async exclusively(work) {
      await connection.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      await work();
    },
  };
  if (home) {
    target.keepCopy = async (script) =>
      dumpBeforeUpgrade(connection, { schema: script, tables: await target.tableNames() }, home);
  }
  // All in one transaction: through a pooler, a session's settings would pass to the next client.
  await connection.query('BEGIN');
  try {
    if (schema) await connection.query(`SET LOCAL search_path = ${pg.escapeIdentifier(schema)}`);
    await migrate(target, folder);
    const [current = 'public'] = await firstColumn('SELECT current_schema()');
    await connection.query('COMMIT');
    return current;
  } catch (error) {
    await connection.query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}
