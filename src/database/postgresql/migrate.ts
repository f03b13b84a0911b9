import type { ClientBase } from 'pg';
import { migrate, type MigrationTarget } from '../migrations.js';

/** Any number will do, as long as every wifleet uses the same. */
const MIGRATION_LOCK = 0x77_69_66_6c;

export function migratePostgres(
  connection: ClientBase,
  location: string,
  folder: string,
): Promise<void> {
  const firstColumn = async (text: string): Promise<string[]> =>
    (await connection.query<[string]>({ text, rowMode: 'array' })).rows.map(([value]) => value);
  const target: MigrationTarget = {
    location,
    timestampType: 'TIMESTAMPTZ',
    firstColumn,
    tableNames: () =>
      firstColumn('SELECT tablename FROM pg_tables WHERE schemaname = current_schema()'),
    async runScript(script) {
      await connection.query(script);
    },
    async exclusively(work) {
      await connection.query(`BEGIN; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      try {
        await work();
        await connection.query('COMMIT');
      } catch (error) {
        await connection.query('ROLLBACK');
        throw error;
      }
    },
  };
  return migrate(target, folder);
}
