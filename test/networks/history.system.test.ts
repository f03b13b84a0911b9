import { afterAll, expect, test } from '@jest/globals';
import { serveApi } from '../support/api.js';
import { flats, toCsv } from '../support/networks.js';
import { startPostgres } from '../support/postgres.js';
import { newSite } from '../support/site.js';

const postgres = await startPostgres();
afterAll(() => postgres.stop());

const FLAT = Buffer.from('Flat 1').toString('hex');
const HISTORY = `/api/networks/${FLAT}/history`;

test('changes, edits and previews outlast a new key and a move to PostgreSQL', async () => {
  const site = await newSite({ DATABASE_URL: undefined });
  const before = await serveApi(site);
  const sheet = (count: number) => toCsv(flats(count)).toString();
  await before.api.post('/api/imports').send(sheet(12)).expect(200);
  await before.api.patch(`/api/networks/${FLAT}`).send({ password: 'corrected' }).expect(200);
  await before.api.post('/api/database/backup').expect(200);
  const preview = await before.api.post('/api/imports?keepEdits=1&dryRun=1').send(sheet(13));
  const history = (await before.api.get(HISTORY).expect(200)).body;
  await before.stop();

  await site.must('database', 'rotate-key');
  site.env.DATABASE_URL = await postgres.createDatabase();
  await site.must('database', 'move');
  const [one, other] = [(await serveApi(site)).api, (await serveApi(site)).api];
  expect((await one.get(HISTORY)).body).toEqual(history);

  const query = { keepEdits: true, previewId: preview.body.previewId };
  const answers = await Promise.all(
    [one, other].map((api) => api.post('/api/imports').query(query).send(sheet(13))),
  );
  expect(answers.sort((a, b) => a.status - b.status).map(({ body }) => body)).toMatchObject([
    { added: 1, changed: 0, outdatedRows: [{ ssid: 'Flat 1', kept: true }] },
    { code: 'STALE_PREVIEW' },
  ]);
  expect((await one.post('/api/imports/undo').expect(200)).body.removed).toBe(1);

  const actions = async (filter: object) =>
    (await one.get('/api/activity').query(filter)).body.items.map(({ action }) => action);
  expect(await actions({ ssidHex: FLAT })).toEqual(['edit', 'import']);
  expect(await actions({ actor: history.changes[0].actor })).toContain('download-database');
  expect((await one.get('/api/actors')).body.items).toContain(history.changes[0].actor);
  await one.get('/api/runs').query({ ssidHex: FLAT, since: '2020-01-01' }).expect(200);
});
