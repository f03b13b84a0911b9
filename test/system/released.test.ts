import { writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from '@jest/globals';
import { fixture, RELEASED, RELEASED_FILE, releasedSite } from '../released/installation.js';
import { flagsOf, tour } from '../released/surface.js';
import { namesOn } from '../support/networks.js';
import { startPostgres } from '../support/postgres.js';
import { newSite } from '../support/site.js';
import type { Site } from '../support/wifleet.js';

const postgres = await startPostgres();
afterAll(() => postgres.stop());

const networksOf = async (site: Site) =>
  (await site.must('networks', 'list', '--show-secrets', '--json')).json;

describe.each([
  ['SQLite', () => releasedSite()],
  ['PostgreSQL', async () => releasedSite(await postgres.createDatabase())],
])('the released installation on %s', (_, create) => {
  test('opens whole, keeps its history, and its backups and undo work', async () => {
    const site = await create();
    const { runs, activity } = RELEASED.history;
    expect((await site.must('history', '--json')).json).toMatchObject({ runs, activity });
    expect(await networksOf(site)).toMatchObject(RELEASED.networks);
    const { firstRun } = RELEASED;
    expect((await site.must('history', firstRun.id, '--json')).json).toMatchObject(firstRun);
    const ofOne = (await site.must('history', '--device', 'Front desk', '--json')).json.runs;
    expect(ofOne).toMatchObject(runs.map(({ id }: { id: string }) => ({ id, device: 'T25' })));
    const limit = (await site.must('database', 'keep-history', '--json')).json;
    expect(limit).toMatchObject({ days: null, detailDays: null });

    const { url } = await site.serve();
    const headers = { authorization: `Bearer ${RELEASED.token}` };
    const { items } = await (await fetch(`${url}/api/devices`, { headers })).json();
    expect(items).toMatchObject(Array(3).fill({ state: 'in-sync', outOfDate: false }));
    const again = (await site.must('provision', '--all', '--json')).json;
    expect(again.counts).toEqual({ unchanged: 3 });

    for (const tablet of site.rack.tablets) {
      expect(tablet.holds('Flat 2', 'changed-secret')).toBe(true);
      await site.must('rollback', tablet.serial);
      expect(tablet.holds('Flat 2', 'door-secret-2')).toBe(true);
    }
    await site.must('import', '--undo');
    await site.must('audit');
    await site.must('rollback', 'T27', '--run', firstRun.id);
    expect(namesOn(site.rack.tablets[1])).toEqual(['Home']);
  });
});

test("the release's export imports exactly", async () => {
  const site = await newSite();
  await site.must('import', site.file('export.csv', fixture('export.csv')));
  expect(await networksOf(site)).toMatchObject(RELEASED.networks);
});

test('a file that the release moved to PostgreSQL is refused, once the new place has been used', async () => {
  const site = await releasedSite(await postgres.createDatabase(), { tablets: false });
  writeFileSync(site.inHome('wifleet.db'), RELEASED_FILE);
  await site.must('history');
  site.env.DATABASE_URL = undefined;
  expect((await site.run('history', '--json')).json.error.code).toBe('DATABASE_MOVED');
});

test("the release's flags, routes, exit codes and JSON keys all remain", async () => {
  const released = JSON.parse(fixture('surface.json').toString());
  const site = await releasedSite();
  const lost = (before: string[], now: string[] = []) => before.filter((one) => !now.includes(one));
  const { routes, answers } = await tour(site, RELEASED.token, RELEASED.firstRun.id);

  expect(lost(released.flags, await flagsOf(site))).toEqual([]);
  expect(lost(released.routes, routes)).toEqual([]);
  const lostKeys = Object.entries<string[]>(released.answers).flatMap(([name, keys]) =>
    lost(keys, answers[name]).map((key) => `${name}: ${key}`),
  );
  expect(lostKeys).toEqual([]);
});
