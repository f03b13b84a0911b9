import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Settings } from '../../../src/common/settings.js';
import type { Database } from '../../../src/database/database.js';
import { Prisma } from '../../../src/database/generated/sqlite/client.js';
import { moveToPostgres } from '../../../src/database/maintenance/move.js';
import { testCommonBehaviour } from '../behaviour.js';
import { activity, INCREMENT, newHome, open, revision, tablet } from '../support.js';
import { type Postgres, startPostgres } from '../../support/postgres.js';

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

const newEnv = async () => ({ ...newHome().env, DATABASE_URL: await postgres.createDatabase() });

testCommonBehaviour(newEnv);

test('the location leaves out the password', async () => {
  const env = await newEnv();
  const { host, pathname } = new URL(env.DATABASE_URL);
  expect((await open(env)).database).toMatchObject({
    kind: 'postgresql',
    location: `postgresql://wifleet@${host}${pathname}`,
  });
});

test('a second host needs the key of the first', async () => {
  const [env, second] = [await newEnv(), newHome()];
  await open(env);
  await expect(open({ ...env, ...second.env })).rejects.toMatchObject({ code: 'KEY_MISSING' });
  expect(existsSync(second.keyFile)).toBe(false);
});

test('?schema= keeps an installation apart', async () => {
  const env = await newEnv();
  const { database } = await open(env);
  await database.client.$executeRaw`CREATE SCHEMA "Annex"`;
  const annex = await open({ ...env, DATABASE_URL: `${env.DATABASE_URL}?schema=Annex` });
  await annex.database.client.installation.update(INCREMENT);
  expect([await revision(database), await revision(annex.database)]).toEqual([0, 1]);
});

test.each([
  ['a wrong password', { password: 'hunter2' }, 'user name or password'],
  ['no password', { password: '' }, 'user name or password'],
  ['an unknown database', { pathname: '/absent' }, 'does not exist'],
  ['an unknown schema', { search: '?schema=absent' }, 'lacks the schema'],
])('%s is explained', async (_, change, explanation) => {
  const env = await newEnv();
  const url = Object.assign(new URL(env.DATABASE_URL), change);
  const error = await open({ ...env, DATABASE_URL: url.href }).catch((e) => e);
  expect(error.code).toBe('DATABASE_UNAVAILABLE');
  expect(error.message).toContain(explanation);
  expect(error.message).not.toContain(url.password || 'wifleet:');
});

test('a server that stops is explained, in use and at start-up', async () => {
  const doomed = await startPostgres();
  const unreachable = {
    code: 'DATABASE_UNAVAILABLE',
    message: expect.stringContaining('cannot be reached'),
  };
  try {
    const env = { ...newHome().env, DATABASE_URL: await doomed.createDatabase() };
    const { database } = await open(env);
    const interrupted = database.transaction(async (tx) => {
      await doomed.stop();
      await tx.installation.update(INCREMENT);
    });
    await expect(interrupted).rejects.toMatchObject(unreachable);
    await expect(revision(database)).rejects.toMatchObject(unreachable);
    await expect(database.transaction((tx) => tx.run.count())).rejects.toMatchObject(unreachable);
    await expect(open(env)).rejects.toMatchObject(unreachable);
  } finally {
    await doomed.stop();
  }
});

describe('moving from SQLite', () => {
  async function filledSource() {
    const home = newHome();
    const { database, vault } = await open(home.env);
    const { client } = database;
    const [at, sealed] = [activity('').at, vault.seal('secret', 'test')];
    const network = { security: 'wpa2', hidden: true, priority: 3, groups: '[]', note: 'é😀' };
    const run = { id: 'r', kind: 'provision', actor: 'ada', options: '{}' };
    const backup = { runId: 'r', runKind: 'provision', takenAt: at, api: 25, networkCount: 1 };
    const credential = { kind: 'token', name: 'ada', role: 'admin', createdAt: at };

    await client.installation.update(INCREMENT);
    await client.network.createMany({
      data: Array.from({ length: 2850 }, (_, i) => ({
        ...network,
        ssidHex: i.toString(16),
        sealedPassword: sealed,
      })),
    });
    await client.derivedKey.create({ data: { fingerprint: 'f', ssidHex: '0', sealedKey: sealed } });
    await client.activity.create({ data: activity('a') });
    await client.androidBuild.create({ data: { fingerprint: 'f', keyForm: 'plain' } });
    await client.tablet.create({ data: { ...tablet('A'), updatedAt: at } });
    await client.backup.create({
      data: { ...backup, id: 'b', serial: 'A', sealedContent: sealed },
    });
    await client.lease.create({
      data: { serial: 'A', holder: 'r', machine: 'm', pid: 1, expiresAt: at },
    });
    await client.run.create({ data: { ...run, startedAt: at, aliveAt: at } });
    await client.runTablet.create({
      data: { runId: 'r', position: 0, serial: 'A', status: 'provisioned', result: '{}' },
    });
    await client.networkChange.create({
      data: { activityId: 'a', ssidHex: '0', kind: 'added', fields: '[]' },
    });
    await client.editedNetwork.create({ data: { ssidHex: '0', edits: '{}' } });
    await client.preview.create({ data: { id: 'p', kind: 'import', shown: '{}', expiresAt: at } });
    const hashes = { passwordHash: 'p', catalogueHash: 'c' };
    await client.learnedPassword.create({
      data: { serial: 'A', ssidHex: '0', sealedPassword: sealed, seenAt: at, ...hashes },
    });
    await client.postedProblem.create({ data: { key: 'k', holder: 'h', claimedUntil: at } });
    await client.tabletWrite.create({
      data: { id: 'w', runId: 'r', serial: 'A', at, written: '[]', removed: '[]' },
    });
    await client.credential.create({ data: { ...credential, hash: 'z' } });
    await client.credential.create({ data: { ...credential, hash: 'a', parentHash: 'z' } });
    const content = await dump(database);
    await database.close();
    return { ...home, settings: new Settings(home.env), content };
  }

  async function dump({ client }: Database) {
    const content: Record<string, string[]> = {};
    for (const model of Object.values(Prisma.ModelName)) {
      const rows: object[] = await Reflect.get(client, model).findMany();
      content[model] = rows.map((row) => JSON.stringify(row)).sort();
    }
    return content;
  }

  // Closing a file in this process would drop the locks that SQLite holds on it.
  const checksum = (path: string) => execFileSync('sha256sum', [path], { encoding: 'utf8' });

  test('every model arrives whole, in a target that was opened before under another key', async () => {
    const { env, settings, content, databaseFile } = await filledSource();
    const target = await newEnv();
    await open(target);
    const before = checksum(databaseFile);

    const counts = await moveToPostgres(settings, target.DATABASE_URL);

    expect(Object.values(counts)).not.toContain(0);
    expect(Object.keys(counts).sort()).toEqual(Object.keys(content).sort());
    expect(counts).toMatchObject({ Network: 2850, Credential: 2 });
    expect(await dump((await open({ ...target, ...env })).database)).toEqual(content);
    expect(checksum(databaseFile)).toBe(before);
  });

  test('a target that holds data is refused and left as it was', async () => {
    const { settings } = await filledSource();
    const target = await newEnv();
    const { database } = await open(target);
    await database.client.tablet.create({ data: tablet('theirs') });
    const before = await dump(database);

    await expect(moveToPostgres(settings, target.DATABASE_URL)).rejects.toMatchObject({
      code: 'CONFLICT',
    });
    expect(await dump(database)).toEqual(before);
  });

  test('a data folder with no database has nothing to move', async () => {
    const env = await newEnv();
    await expect(moveToPostgres(new Settings(env), env.DATABASE_URL)).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
  });
});
