import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, jest, test } from '@jest/globals';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Settings } from '../../src/common/settings.js';
import { SettingsModule } from '../../src/common/settings.module.js';
import { Database } from '../../src/database/database.js';
import { DatabaseModule } from '../../src/database/database.module.js';
import { Connection } from '../../src/database/sqlite/connection.js';
import { Vault } from '../../src/database/keys/vault.js';
import { testCommonBehaviour } from './behaviour.js';
import { activity, INCREMENT, newHome, open, revision } from './support.js';

testCommonBehaviour(() => newHome().env);

test('a new data folder and its files are private, and the database is in WAL mode', async () => {
  const { home, env, databaseFile } = newHome();
  const { database } = await open(env);
  const mode = (path: string) => (statSync(path).mode & 0o777).toString(8);

  expect(database).toMatchObject({ kind: 'sqlite', location: databaseFile });
  expect(mode(home)).toBe('700');
  expect(Object.fromEntries(readdirSync(home).map((f) => [f, mode(join(home, f))]))).toEqual({
    'wifleet.db': '600',
    'wifleet.db-shm': '600',
    'wifleet.db-wal': '600',
    'wifleet.key': '600',
  });
});

test('while another program holds the lock, wifleet opens, reads and keeps its write for later', async () => {
  const { env, databaseFile } = newHome();
  await open(env);
  const other = new Connection(databaseFile);
  await other.begin();

  const { database } = await open(env);
  const write = database.client.installation.update(INCREMENT).then();
  await sleep(100);
  expect(await revision(database)).toBe(0);
  await other.commit();
  other.close();

  await write;
  expect(await revision((await open(env)).database)).toBe(1);
});

test('after Nest closes the module, the main file alone holds everything', async () => {
  const [original, copy] = [newHome(), newHome()];
  @Module({ imports: [SettingsModule.with(new Settings(original.env)), DatabaseModule] })
  class Root {}
  const app = await NestFactory.createApplicationContext(Root, { logger: false });
  expect(app.get(Vault).keySource).toBe(original.keyFile);
  await app.get(Database).client.installation.update(INCREMENT);
  await app.close();

  mkdirSync(copy.home);
  copyFileSync(original.databaseFile, copy.databaseFile);
  copyFileSync(original.keyFile, copy.keyFile);
  expect(await revision((await open(copy.env)).database)).toBe(1);
});

test('a full disk is explained, and the write that met it is not half kept', async () => {
  const { database } = await open(newHome().env);
  await database.client.$queryRaw`PRAGMA max_page_count = 100`;
  const large = { ...activity('large'), sealedUndo: new Uint8Array(1_000_000) };

  const writing = database.transaction(async (tx) => {
    await tx.installation.update(INCREMENT);
    await tx.activity.create({ data: large });
  });

  await expect(writing).rejects.toMatchObject({
    code: 'DATABASE_UNAVAILABLE',
    message: expect.stringContaining('full disk'),
  });
  expect((await database.client.installation.update(INCREMENT)).revision).toBe(1);
});

test('a transaction that passes its 10 minutes names that limit, and keeps nothing', async () => {
  const { database } = await open(newHome().env);
  const timers = jest.spyOn(globalThis, 'setTimeout');
  const slow = database.transaction(async (tx) => {
    await tx.installation.update(INCREMENT);
    const [expire] = timers.mock.calls.findLast(([, ms]) => ms === 600_000)!;
    timers.mockRestore();
    await expire();
    await tx.installation.update(INCREMENT);
  });

  await expect(slow).rejects.toMatchObject({
    code: 'DATABASE_UNAVAILABLE',
    message: expect.stringContaining('10 minutes'),
  });
  expect(await revision(database)).toBe(0);
});

test('a data folder that cannot be made is explained', async () => {
  const { home } = newHome();
  writeFileSync(home, '');
  await expect(open({ WIFLEET_HOME: join(home, 'data') })).rejects.toMatchObject({
    code: 'DATABASE_UNAVAILABLE',
    message: expect.stringContaining('WIFLEET_HOME'),
  });
});

test.each([
  ['is something else', () => Buffer.from('ssid,password\n'.repeat(100))],
  ['is cut short', (whole: Buffer) => whole.subarray(0, 6000)],
  ['is overwritten after its first page', (whole: Buffer) => whole.fill(0xaa, 4096)],
])('a database file that %s is reported and left alone', async (_, damage) => {
  const [good, bad] = [newHome(), newHome()];
  await (await open(good.env)).database.close();
  const damaged = damage(readFileSync(good.databaseFile));
  mkdirSync(bad.home);
  writeFileSync(bad.databaseFile, damaged);

  await expect(open(bad.env)).rejects.toMatchObject({ code: 'DATABASE_DAMAGED' });
  expect(readFileSync(bad.databaseFile).equals(damaged)).toBe(true);
});

test.each([
  'mysql://ada:hunter2@127.0.0.1/wifleet',
  'file:./hunter2.db',
  'host=127.0.0.1 password=hunter2',
  'postgresql://ada:hunter2/x@127.0.0.1/wifleet',
  'postgresql://127.0.0.1:1/hunter2@127.0.0.1/wifleet',
])('DATABASE_URL %s is refused without being shown', async (url) => {
  const error = await open({ ...newHome().env, DATABASE_URL: url }).catch((e) => e);
  expect(error.code).toBe('DATABASE_UNAVAILABLE');
  expect(error.message).toContain('not a PostgreSQL URL');
  expect(error.message).not.toContain('hunter2');
});
