import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { WifleetError } from '../../src/common/errors.js';
import { isUniqueViolation } from '../../src/database/database.js';
import { activity, type Env, INCREMENT, open, revision, runWriters, tablet } from './support.js';

/** What the rest of the code relies on, whichever database it is given. */
export function testCommonBehaviour(newEnv: () => Env | Promise<Env>) {
  test('processes that start at once on a new database share one key and lose no write', async () => {
    const env = await newEnv();
    const fingerprints = await runWriters(Array(3).fill([process.execPath]), 50, env);

    const { database, vault } = await open(env);
    expect(fingerprints).toEqual(Array(3).fill(vault.fingerprint('key')));
    expect(await revision(database)).toBe(300);
    expect(await database.client.activity.count()).toBe(150);
  });

  test('a write made beside a transaction survives its rollback', async () => {
    const { database } = await open(await newEnv());
    const failure = new WifleetError('CONFLICT', 'Changed my mind.');
    let beside: Promise<unknown> | undefined;

    const failing = database.transaction(async (tx) => {
      await tx.activity.create({ data: activity('inside') });
      beside = database.client.activity.create({ data: activity('beside') }).then();
      await sleep(50);
      throw failure;
    });

    await expect(failing).rejects.toBe(failure);
    await beside;
    expect(await database.client.activity.findMany({ select: { id: true } })).toEqual([
      { id: 'beside' },
    ]);
  });

  test('a read neither waits for an open transaction nor sees it', async () => {
    const { database } = await open(await newEnv());
    await database.transaction(async (tx) => {
      await tx.installation.update(INCREMENT);
      expect(await revision(database)).toBe(0);
    });
    expect(await revision(database)).toBe(1);
  });

  test('a duplicate is told from other errors, and later writes still count', async () => {
    const env = await newEnv();
    const { client } = (await open(env)).database;
    const add = (serial: string, name: string) =>
      client.tablet.create({ data: { ...tablet(serial), name } }).catch(isUniqueViolation);
    const orphan = { runId: 'none', position: 0, serial: 'A', status: 'failed', result: '{}' };

    await add('A', 'one');
    expect(await add('A', 'two')).toBe(true);
    expect(await add('B', 'one')).toBe(true);
    expect(await client.runTablet.create({ data: orphan }).catch(isUniqueViolation)).toBe(false);
    await add('C', 'three');
    expect(await (await open(env)).database.client.tablet.count()).toBe(2);
  });

  test('values come back as they were stored, and compare as their types', async () => {
    const { client } = (await open(await newEnv())).database;
    const network = { security: 'wpa2', eap: null, options: null, groups: '[]' };
    const networks = [
      { ssidHex: '00', hidden: true, priority: -2147483648, note: `'é😀"\n`, bytes: [0, 255, 0] },
      { ssidHex: '1e3', hidden: false, priority: 2147483647, note: '007', bytes: [] },
    ].map(({ bytes, ...row }) => ({ ...network, ...row, sealedPassword: Uint8Array.from(bytes) }));
    await client.network.createMany({ data: networks });
    const { at } = await client.activity.create({ data: activity('a') });

    expect(await client.network.findMany({ orderBy: { priority: 'asc' } })).toEqual(networks);
    expect(await client.network.count({ where: { hidden: true } })).toBe(1);
    expect(at).toEqual(activity('a').at);
    expect(await client.activity.count({ where: { at: { lt: at } } })).toBe(0);
    expect(await client.activity.count({ where: { at: { lt: new Date(+at + 1) } } })).toBe(1);
    expect(await client.network.aggregate({ _max: { priority: true }, _count: true })).toEqual({
      _max: { priority: 2147483647 },
      _count: 2,
    });
  });

  test('deleting a tablet deletes its backups', async () => {
    const { client } = (await open(await newEnv())).database;
    const backup = { id: 'b', runId: 'r', runKind: 'provision', api: 25, networkCount: 1 };
    const create = { ...backup, takenAt: new Date(), sealedContent: Uint8Array.of(1) };
    await client.tablet.create({ data: { ...tablet('A'), backups: { create } } });
    expect(await client.backup.count()).toBe(1);
    await client.tablet.delete({ where: { serial: 'A' } });
    expect(await client.backup.count()).toBe(0);
  });

  test('a database from a newer wifleet is refused', async () => {
    const env = await newEnv();
    await (
      await open(env)
    ).database.client.$executeRaw`
      INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
      VALUES ('x', 'x', '99990101000000_future', CURRENT_TIMESTAMP)`;
    await expect(open(env)).rejects.toMatchObject({ code: 'DATABASE_TOO_NEW' });
  });
}
