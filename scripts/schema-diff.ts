import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import {
  bindMigrationAwareSqlAdapterFactory,
  type SqlMigrationAwareDriverAdapterFactory as AdapterFactory,
} from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import type { DatabaseKind } from '../src/database/database.js';
import { MIGRATION_FOLDERS } from '../src/database/migrations.js';
import { migratePostgres } from '../src/database/postgresql/migrate.js';
import { ADAPTER_INFO, SqliteAdapter } from '../src/database/sqlite/adapter.js';
import { migrateSqlite } from '../src/database/sqlite/migrate.js';
import { startPostgres } from '../test/support/postgres.js';
import { schemaFor } from './project.js';

// Node 20 cannot import WebAssembly, so the engine is linked by hand.
const wasm = new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm'));
const { instance } = await WebAssembly.instantiate(readFileSync(wasm), {
  './schema_engine_bg.js': bindings,
});
bindings.__wbg_set_wasm(instance.exports);
(instance.exports.__wbindgen_start as () => void)();

/** Migrates a temporary database as wifleet does, and gives the SQL that it still lacks, if any. */
export function missingSql(kind: DatabaseKind): Promise<string | undefined> {
  return kind === 'sqlite' ? diffSqlite() : diffPostgres();
}

async function diffSqlite(): Promise<string | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'wifleet-migration-'));
  const path = join(folder, 'draft.db');
  await migrateSqlite(path, MIGRATION_FOLDERS.sqlite);
  const adapter = new SqliteAdapter(path);
  const connect = () => Promise.resolve(adapter);
  try {
    return await diff('sqlite', { ...ADAPTER_INFO, connect, connectToShadowDb: connect });
  } finally {
    await adapter.dispose();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function diffPostgres(): Promise<string | undefined> {
  const postgres = await startPostgres();
  try {
    const pool = new pg.Pool({ connectionString: await postgres.createDatabase() });
    pool.on('connect', readCatalogueAsText);
    const connection = await pool.connect();
    await migratePostgres(connection, 'draft', MIGRATION_FOLDERS.postgresql);
    connection.release();
    return await diff('postgresql', new PrismaPg(pool, { schema: 'public' })).finally(() =>
      pool.end(),
    );
  } finally {
    await postgres.stop();
  }
}

/** The engine reads PostgreSQL's catalogue, whose own string types Prisma's adapter does not know. */
function readCatalogueAsText(client: pg.PoolClient): void {
  const { CHAR, TEXT } = pg.types.builtins;
  const [CHAR_ARRAY, NAME_ARRAY, TEXT_ARRAY] = [1002, 1003, 1009];
  const standIns = { [CHAR]: TEXT, [CHAR_ARRAY]: TEXT_ARRAY, [NAME_ARRAY]: TEXT_ARRAY };
  client.connection.prependListener('rowDescription', ({ fields }: pg.QueryResultBase) => {
    for (const field of fields) field.dataTypeID = standIns[field.dataTypeID] ?? field.dataTypeID;
  });
}

async function diff(kind: DatabaseKind, factory: AdapterFactory): Promise<string | undefined> {
  const file = { path: 'schema.prisma', content: schemaFor(kind) };
  const engine = await bindings.SchemaEngine.new(
    { datamodels: [[file.path, file.content]] },
    () => undefined,
    bindMigrationAwareSqlAdapterFactory(factory),
  );
  const { exitCode, stdout } = await engine.diff({
    from: { tag: 'schemaDatasource', files: [file], configDir: '.' },
    to: { tag: 'schemaDatamodel', files: [file] },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  return exitCode === 0 ? undefined : (stdout ?? '');
}
