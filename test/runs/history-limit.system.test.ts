import { rmSync, statSync } from 'node:fs';
import { afterAll, describe, expect, test } from '@jest/globals';
import { RELEASED, releasedSite } from '../released/installation.js';
import { serveApi } from '../support/api.js';
import { repeatRun } from '../support/history.js';
import { flats, toCsv } from '../support/networks.js';
import { preload } from '../support/other-node.js';
import { startPostgres } from '../support/postgres.js';
import { newSite } from '../support/site.js';
import { CAMPUS_CSV, type Site, until } from '../support/wifleet.js';

const postgres = await startPostgres();
afterAll(() => postgres.stop());

const idsOf = (runs: { id: string }[]) => runs.map(({ id }) => id);
const historyOf = async (site: Site) => (await site.must('history', '--json')).json;
const megabytesOf = (site: Site) => statSync(site.inHome('wifleet.db')).size / 1e6;

describe.each([
  ['SQLite', async () => undefined],
  ['PostgreSQL', () => postgres.createDatabase()],
])('on %s', (_, newUrl) => {
  test('in a new installation old runs lose their detail, and then go', async () => {
    const site = await newSite({ DATABASE_URL: await newUrl() });
    await site.rack.add({ serial: 'T1' });
    await site.must('import', site.file('a.csv', toCsv(flats(3))));
    const audit = (await site.run('audit', '--json')).json;
    const [recent, old, expired] = await repeatRun(site, audit.id, [29, 31, 366]);
    await site.run('audit');

    const show = async (id: string) => (await site.run('history', id, '--json')).json;
    expect((await show(recent)).devices).toEqual(audit.devices);
    expect(await show(old)).toMatchObject({
      counts: { drifted: 1 },
      warnings: [expect.stringContaining('no longer kept')],
      devices: [{ ...audit.devices[0], steps: [], findings: [] }],
    });
    expect((await show(expired)).error.code).toBe('NOT_FOUND');

    const { api } = await serveApi(site);
    await api.get('/api/history-limit').expect(200, { days: 365, detailDays: 30 });
    await api.put('/api/history-limit').send({ days: 5, detailDays: 6 }).expect(400);
    const limit = { days: 30, detailDays: 7 };
    await api
      .put('/api/history-limit')
      .send(limit)
      .expect(200, { ...limit, deleted: 1, shortened: 1 });
  });

  test('an upgraded one keeps everything until a limit is set, and then what is still needed', async () => {
    const site = await releasedSite(await newUrl());
    const inTwoYears = `const now = Date.now; Date.now = () => now() + 730 * 86_400_000;`;
    const later = (...args: string[]) =>
      site.start([...args, '--json'], { env: { NODE_OPTIONS: preload(inTwoYears) } }).done;
    await later('audit');
    expect(await historyOf(site)).toMatchObject({ runs: [{}, ...RELEASED.history.runs] });

    const { json } = await later('database', 'keep-history', '--days', '365');
    expect(json).toEqual({ days: 365, detailDays: 30, deleted: 2, shortened: 2 });
    const { runs, activity } = await historyOf(site);
    expect(idsOf(runs)).toEqual(idsOf(RELEASED.history.runs.slice(1)));
    expect(activity).toMatchObject([{ action: 'history-limit' }, ...RELEASED.history.activity]);
    const devices = (await site.must('devices', '--json')).json;
    expect(devices).toMatchObject(Array(3).fill({ state: 'in-sync' }));
    await site.must('rollback', 'T25', '--run', RELEASED.firstRun.id);
    const lifted = await site.must('database', 'keep-history', '--days', 'forever');
    expect(lifted.stdout).toContain('for ever');
  });

  test('the service shows the steps of a run that a command has started', async () => {
    const site = await newSite({ DATABASE_URL: await newUrl() });
    const tablet = await site.rack.add({ serial: 'T1' });
    await site.must('import', site.file('a.csv', toCsv(flats(3))));
    const { api } = await serveApi(site);
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    tablet.faults.onRequest = (_, service) => service.startsWith('sync') && held;
    const command = site.start(['provision', '--all']);
    const [{ id }] = await until(async () => {
      const { items } = (await api.get('/api/runs?running=true&device=T1')).body;
      return items.length > 0 && items;
    });
    await until(async () => (await api.get(`/api/runs/${id}`)).body.devices[0].step === 'push');
    release();
    expect((await command.done).code).toBe(0);
    expect((await api.get(`/api/runs/${id}`)).body.counts).toEqual({ provisioned: 1 });
  });
});

test('audits of a drifted cart stay within bounds, and a large database moves in little memory', async () => {
  const site = await newSite();
  for (let n = 0; n < 4; n++) await site.rack.add();
  await site.must('import', CAMPUS_CSV);
  await site.must('database', 'keep-history', '--days', 'forever');
  const { id, devices } = (await site.run('audit', '--json')).json;
  await repeatRun(
    site,
    id,
    Array.from({ length: 1200 }, (_, n) => (n + 1) / 1000),
  );
  expect(megabytesOf(site)).toBeGreaterThan(100);
  expect((await site.run('doctor')).stdout).toMatch(/warning history.*keep-history/);

  const env = {
    DATABASE_URL: await postgres.createDatabase(),
    NODE_OPTIONS: '--max-old-space-size=96',
  };
  const moved = await site.start(['database', 'move', '--json'], { env }).done;
  expect(moved.json.rows.RunTablet).toBe(4804);
  rmSync(site.inHome('wifleet.db.moved'));

  const { json } = await site.must('database', 'keep-history', '--days', '365', '--json');
  expect(json).toMatchObject({ deleted: 0 });
  expect(megabytesOf(site)).toBeLessThan(45);
  expect((await site.must('history', id, '--json')).json.devices).toEqual(devices);
  expect((await site.run('doctor')).stdout).not.toContain('keep-history');
});

test("among 10,000 runs, one tablet's history is paged in order", async () => {
  const site = await newSite();
  await site.rack.add({ serial: 'T1' });
  await site.must('import', site.file('a.csv', toCsv(flats(1))));
  const { id } = (await site.run('audit', '--json')).json;
  const ages = Array.from({ length: 10_000 }, (_, n) => (n + 1) / 100);
  const copies = await repeatRun(site, id, ages);
  const { api } = await serveApi(site);
  const { body } = await api.get('/api/runs?device=T1&offset=9000&limit=3').expect(200);
  expect([body.total, idsOf(body.items)]).toEqual([10_001, copies.slice(8999, 9002)]);
});

test("a run that met one serial twice is in that tablet's history once", async () => {
  const site = await newSite();
  for (const usbPath of ['1-1', '1-2'])
    await site.rack.add({ serial: 'TWIN', usbPath, hardwareId: null });
  await site.must('import', site.file('a.csv', toCsv(flats(1))));
  const { id, devices } = (await site.run('audit', '--json')).json;
  expect(devices).toMatchObject([{ serial: 'TWIN' }, { serial: 'TWIN' }]);
  const { body } = await (await serveApi(site)).api.get('/api/runs?device=TWIN').expect(200);
  expect(body).toMatchObject({ total: 1, items: [{ id }] });
});
