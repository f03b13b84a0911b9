import { expect, jest, test } from '@jest/globals';
import * as z from 'zod/mini';
import { PreviewsRepository } from '../../src/previews/previews.repository.js';
import { PreviewsService } from '../../src/previews/previews.service.js';
import { newHome, open } from '../database/support.js';

const PLAN = { name: 'plan', shown: z.array(z.string()) };
const refused = (details: object) => ({ code: 'STALE_PREVIEW', details });

async function twoProcesses() {
  const { env } = newHome();
  const connect = async () => {
    const { database } = await open(env);
    return { database, previews: new PreviewsService(new PreviewsRepository(database)) };
  };
  return [await connect(), await connect()];
}

test('a preview is spent once, by any process, and a repeat is told what came of it', async () => {
  const [one, other] = await twoProcesses();
  const id = await one.previews.store(PLAN, ['T1']);
  expect(await other.previews.open(PLAN, id)).toEqual(['T1']);

  const failing = one.database.transaction(async (tx) => {
    await one.previews.spend(id, { run: 'never' }, tx);
    throw new Error('The write failed.');
  });
  await expect(failing).rejects.toThrow('The write failed.');

  await other.previews.spend(id, { run: 'first' });
  const spent = refused({ stale: 'spent', outcome: { run: 'first' } });
  await expect(one.previews.spend(id, { run: 'second' })).rejects.toMatchObject(spent);
  await expect(one.previews.open(PLAN, id)).rejects.toMatchObject(spent);
});

test('an unknown preview, one of another kind and one of yesterday are stale', async () => {
  const [{ previews, database }] = await twoProcesses();
  const id = await previews.store(PLAN, []);
  const expired = refused({ stale: 'expired' });
  await expect(previews.open(PLAN, 'unknown')).rejects.toMatchObject(expired);
  await expect(previews.spend('unknown', {})).rejects.toMatchObject(expired);
  await expect(previews.open({ ...PLAN, name: 'undo' }, id)).rejects.toMatchObject(expired);

  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() - 25 * 3_600_000);
  const old = await previews.store(PLAN, []);
  clock.mockRestore();
  await expect(previews.open(PLAN, old)).rejects.toMatchObject(expired);
  await previews.store(PLAN, []);
  expect(await database.client.preview.count({ where: { id: old } })).toBe(0);
});
