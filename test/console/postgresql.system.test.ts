import { afterAll, expect, test } from '@jest/globals';
import { sql, startPostgres } from '../support/postgres.js';
import { consoleSetting, SMALL_CSV } from './support/setting.js';

const postgres = await startPostgres();
const setting = consoleSetting();
afterAll(() => postgres.stop());

test('on PostgreSQL the console imports, provisions, outlasts an outage and signs out', async () => {
  const { site } = setting;
  const url = (site.env.DATABASE_URL = await postgres.createDatabase());
  const tablet = await site.rack.add({ serial: 'T1' });
  const token = (await site.must('token', 'create', 'Ann')).stdout.trim();
  const tab = await setting.open(`${(await site.serve()).url}/import`);
  const { page } = tab;
  await page.getByLabel('access token').fill(token);
  await tab.click('Sign in');

  await tab.chooseFile(site.file('small.csv', SMALL_CSV));
  await tab.click('Import 2 changes');
  await tab.sees('2 networks added');
  await tab.goTo('Fleet');
  await tab.click('Provision all…');
  await tab.confirm('Provision 1 tablet');
  await tab.sees('1 provisioned', tab.dock);
  expect(tablet.holds('Library', 'quiet-please')).toBe(true);
  expect(await sql(url, 'SELECT actor FROM "Run" GROUP BY actor')).toEqual([{ actor: 'Ann' }]);

  await postgres.whileDown(async () => {
    await tab.goTo('Networks');
    await tab.sees('Check that PostgreSQL is running');
  });
  await site.must('networks', 'set', 'Annex', '--security', 'open');
  await tab.sees('Annex');
  await tab.goTo('History');
  await tab.sees('1 provisioned', page.getByRole('table'));

  await site.must('token', 'revoke', 'Ann');
  await tab.sees('Your token was revoked');
  expect(tab.takeFaults(/status of (401|503)/)).toEqual([]);
});
