import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from '@jest/globals';
import { VERSION_1, VERSION_2 } from './installation.js';
import { flagsOf, tour } from './surface.js';
import { namesOn } from '../support/networks.js';
import { startPostgres } from '../support/postgres.js';
import { newSite } from '../support/site.js';
import type { Site } from '../support/wifleet.js';

const postgres = await startPostgres();
afterAll(() => postgres.stop());

const networksOf = async (site: Site) =>
  (await site.must('networks', 'list', '--show-secrets', '--json')).json;

describe.each([
  { ...VERSION_1, limit: { days: null, detailDays: null } },
  { ...VERSION_2, limit: { days: 9999, detailDays: 9000 } },
])('format version $version', ({ version, recorded, fixture, open, limit }) => {
  test.each([
    ['SQLite', () => open()],
    ['PostgreSQL', async () => open(await postgres.createDatabase())],
  ])('opens whole on %s, keeps its history, and its backups and undo work', async (_, create) => {
    const site = await create();
    const { runs, activity } = recorded.history;
    expect((await site.must('history', '--json')).json).toMatchObject({ runs, activity });
    expect(await networksOf(site)).toMatchObject(recorded.networks);
    const { firstRun } = recorded;
    expect((await site.must('history', firstRun.id, '--json')).json).toMatchObject(firstRun);
    const ofOne = (await site.must('history', '--device', 'Front desk', '--json')).json.runs;
    expect(ofOne).toMatchObject(runs.map(({ id }: { id: string }) => ({ id, device: 'T25' })));
    expect((await site.must('database', 'keep-history', '--json')).json).toMatchObject(limit);

    const count = recorded.tablets.length;
    const { url } = await site.serve();
    const headers = { authorization: `Bearer ${recorded.token}` };
    const { items } = await (await fetch(`${url}/api/devices`, { headers })).json();
    expect(items).toMatchObject(Array(count).fill({ state: 'in-sync', outOfDate: false }));
    const again = (await site.must('provision', '--all', '--json')).json;
    expect(again.counts).toEqual({ unchanged: count });

    const rooted = site.rack.tablets.filter(({ root }) => root !== 'none');
    for (const tablet of rooted) {
      expect(tablet.holds('Flat 2', 'changed-secret')).toBe(true);
      await site.must('rollback', tablet.serial);
      expect(tablet.holds('Flat 2', 'door-secret-2')).toBe(true);
    }
    await site.must('import', '--undo');
    await site.must('audit', ...rooted.map(({ serial }) => serial));
    await site.must('rollback', 'T27', '--run', firstRun.id);
    expect(namesOn(site.rack.tablets[1])).toEqual(['Home']);
  });

  test('its export imports exactly', async () => {
    const site = await newSite();
    await site.must('import', site.file('export.csv', fixture('export.csv')));
    expect(await networksOf(site)).toMatchObject(recorded.networks);
  });

  test('its flags, routes, exit codes and JSON keys all remain', async () => {
    const released = JSON.parse(fixture('surface.json').toString());
    const site = await open();
    // A key that was null may have a value now, and is then listed with its type.
    const lost = (before: string[], now: string[] = []) =>
      before.filter((one) => !now.includes(one) && !now.includes(`${one} string`));
    const { routes, answers } = await tour(site, recorded.token, recorded.firstRun.id, version);

    expect(lost(released.flags, await flagsOf(site))).toEqual([]);
    expect(lost(released.routes, routes)).toEqual([]);
    const lostKeys = Object.entries<string[]>(released.answers).flatMap(([name, keys]) =>
      lost(keys, answers[name]).map((key) => `${name}: ${key}`),
    );
    expect(lostKeys).toEqual([]);
  });
});

test('a file that version 1 moved to PostgreSQL is refused, once the new place has been used', async () => {
  const site = await VERSION_1.open(await postgres.createDatabase(), { tablets: false });
  writeFileSync(site.inHome('wifleet.db'), VERSION_1.file);
  await site.must('history');
  site.env.DATABASE_URL = undefined;
  expect((await site.run('history', '--json')).json.error.code).toBe('DATABASE_MOVED');
});

test("version 2's backup from before a rotation is restored with the retired key", async () => {
  const site = await VERSION_2.open(undefined, { tablets: false });
  const backup = site.file('backup.db', gunzipSync(VERSION_2.fixture('backup.db.gz')));
  const [retiredKey] = Object.values<string>(VERSION_2.recorded.retiredKeys);
  await site.must(
    'database',
    'restore',
    backup,
    '--force',
    '--key-file',
    site.file('old.key', retiredKey),
  );
  expect(await networksOf(site)).toMatchObject(VERSION_2.recorded.networks);
  const keys = readdirSync(site.inHome('')).filter((name) => name.startsWith('wifleet.key'));
  expect(keys.map((name) => readFileSync(site.inHome(name), 'utf8'))).toContain(
    VERSION_2.recorded.key,
  );
});

test("version 2's export of tablets imports into a new installation", async () => {
  const site = await newSite();
  await site.must('devices', 'import', site.file('tablets.csv', VERSION_2.fixture('tablets.csv')));
  const { json } = await site.must('devices', '--json');
  expect(json).toHaveLength(4);
  expect(json).toContainEqual(expect.objectContaining({ serial: 'T25', name: 'Front desk' }));
});
