import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from '@jest/globals';
import { Connection } from '../../src/database/sqlite/connection.js';
import { migrateSqlite } from '../../src/database/sqlite/migrate.js';
import { newFolder } from './support.js';

let folder: string;
let file: string;

function addMigration(name: string, sql: string) {
  mkdirSync(join(folder, name));
  writeFileSync(join(folder, name, 'migration.sql'), sql);
}

async function rows(sql: string) {
  const connection = new Connection(file);
  return (await connection.query(sql).finally(() => connection.close())).rows;
}

beforeEach(async () => {
  folder = newFolder();
  file = join(newFolder(), 'old.db');
  addMigration(
    '1_init',
    `CREATE TABLE parent (id TEXT PRIMARY KEY);
     CREATE TABLE child (id TEXT REFERENCES parent (id) ON DELETE CASCADE);
     INSERT INTO parent VALUES ('a');
     INSERT INTO child VALUES ('a');`,
  );
  await migrateSqlite(file, folder);
});

test('rebuilding a table keeps its children', async () => {
  addMigration(
    '2_rebuild',
    `CREATE TABLE new_parent (id TEXT PRIMARY KEY, note TEXT);
     INSERT INTO new_parent SELECT id, 'new' FROM parent;
     DROP TABLE parent;
     ALTER TABLE new_parent RENAME TO parent;`,
  );
  await migrateSqlite(file, folder);
  expect(await rows('SELECT id, note FROM child JOIN parent USING (id)')).toEqual([['a', 'new']]);
});

test('connections that all find a migration pending apply it once', async () => {
  addMigration('2_add', "INSERT INTO child VALUES ('a');");
  await Promise.all([1, 2, 3].map(() => migrateSqlite(file, folder)));
  expect(await rows('SELECT id FROM child')).toHaveLength(2);
});

test('a migration that fails changes nothing', async () => {
  addMigration('2_broken', 'DELETE FROM child; DELETE FROM absent;');
  await expect(migrateSqlite(file, folder)).rejects.toThrow('absent');
  expect(await rows('SELECT id FROM child')).toEqual([['a']]);
  expect(await rows('SELECT migration_name FROM _prisma_migrations')).toEqual([['1_init']]);
});
