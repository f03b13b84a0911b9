// `npm run migration -- NAME` writes the migrations that bring both databases to the schema.
// `npm run migration:check` fails when there would be any to write.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { MIGRATION_FOLDERS } from '../src/database/migrations.js';
import { missingSql } from './schema-diff.js';

const [name = ''] = process.argv.slice(2);
if (name !== '--check' && !/^\w+$/.test(name)) {
  console.error('Name the change with letters, digits and _: npm run migration -- add_notes');
  process.exit(1);
}
const timestamp = new Date().toISOString().replace(/\D/g, '').slice(0, 14);

// Both are worked out first, so that a failure writes neither.
const changes = [];
for (const kind of ['sqlite', 'postgresql'] as const) {
  const folder = MIGRATION_FOLDERS[kind];
  mkdirSync(folder, { recursive: true });
  changes.push({ kind, folder, sql: await missingSql(kind) });
}

for (const { kind, folder, sql } of changes) {
  if (sql === undefined) {
    console.log(`The ${kind} migrations match the schema.`);
  } else if (name === '--check') {
    console.error(`The ${kind} migrations lack this. Run npm run migration -- NAME.\n\n${sql}`);
    process.exitCode = 1;
  } else {
    const migration = join(folder, `${timestamp}_${name}`);
    mkdirSync(migration);
    writeFileSync(join(migration, 'migration.sql'), `${sql.trimEnd()}\n`);
    writeFileSync(join(folder, 'migration_lock.toml'), `provider = "${kind}"\n`);
    console.log(`Wrote ${relative('.', migration)}. Read it before you commit it.`);
  }
}
