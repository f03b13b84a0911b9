import { readdirSync, readFileSync, statSync } from 'node:fs';
import { afterAll, expect, test } from '@jest/globals';
import { VERSION_2 } from '../../released/installation.js';
import { sql, startPostgres } from '../../support/postgres.js';

const postgres = await startPostgres();
afterAll(() => postgres.stop());

async function everyRow(url: string) {
  const tables = await sql(url, 'SELECT relname FROM pg_stat_user_tables ORDER BY 1');
  const rowsOf = ({ relname }: { relname: string }) =>
    sql(url, `SELECT row::text FROM "${relname}" row ORDER BY 1`);
  return Promise.all(tables.map(rowsOf));
}

test('before a migration, a script is kept that gives the database back as it was', async () => {
  const url = await postgres.createDatabase();
  const site = await VERSION_2.open(url, { tablets: false });
  await sql(url, String.raw`UPDATE "Network" SET note = 'O''Brien \ $$ :x é'`);
  const before = await everyRow(url);
  await site.must('history');

  const copies = readdirSync(site.inHome('')).filter((name) => name.includes('before-upgrade'));
  expect(copies).toHaveLength(1);
  expect(statSync(site.inHome(copies[0])).mode & 0o777).toBe(0o600);
  const empty = await postgres.createDatabase();
  await sql(empty, readFileSync(site.inHome(copies[0]), 'utf8'));
  expect(await everyRow(empty)).toEqual(before);
});
