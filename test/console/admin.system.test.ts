import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('a token is shown once, signs a colleague in, and is revoked', async () => {
  const service = await setting.site.serve();
  const tab = await setting.open(service.link);
  await tab.goTo('Access');
  await tab.sees('No tokens yet');
  await tab.click('New token…');
  await tab.dialog.getByLabel('Name').fill('---');
  await tab.click('Make token');
  await tab.sees('with a letter or a digit');
  await tab.dialog.getByLabel('Name').fill('Help desk');
  await tab.click('Make token');
  const token = await tab.dialog.getByRole('textbox', { name: 'Token' }).inputValue();
  await tab.click('Copy');
  await tab.sees('Copied');
  await expectAccessible(tab, 'new-token');
  await tab.confirm('Close');
  await tab.sees('Viewer', tab.page.getByRole('row', { name: 'Help desk' }));
  expect(await tab.page.content()).not.toContain(token);
  await expectAccessible(tab, 'access');

  const colleague = await setting.open(`${service.url}/#/access`);
  await colleague.page.getByLabel('access token').fill(token);
  await colleague.click('Sign in');
  await colleague.sees('Only an admin can open this page');

  await tab.click('Revoke…');
  await tab.confirm('Revoke');
  await tab.sees('No tokens yet');
  await colleague.page.getByRole('heading', { name: 'Sign in' }).waitFor();
  await tab.click('Sign everybody out…');
  await tab.confirm('Sign everybody out');
  await tab.page.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect([tab, colleague].flatMap((one) => one.takeFaults(/status of 40[01]/))).toEqual([]);
});

test("a second tab follows the debug log's switch", async () => {
  const { site } = setting;
  const tab = await setting.open((await site.serve()).link);
  const other = await setting.open((await site.must('token', 'link')).stdout.match(/http\S+/)![0]);
  for (const one of [tab, other]) await one.goTo('Settings');

  await tab.click('Start a new log');
  await other.sees('Stop the log');
  await tab.click('Stop the log');

  await other.sees('Start a new log');
  expect(await other.page.getByRole('button', { name: 'Stop the log' }).count()).toBe(0);
});

test('a history that cannot be downloaded says why', async () => {
  const tab = await setting.open((await setting.site.serve()).link);
  await tab.goTo('History');
  const download = tab.page.waitForEvent('download');
  await tab.click('History (CSV)');
  expect(readFileSync(await (await download).path(), 'utf8')).toContain('when,who');
  await tab.page.getByLabel('Network').fill('Nowhere');
  await tab.sees('Nothing matches');

  await tab.click('History (CSV)');

  await tab.sees('"Nowhere"', tab.page.getByRole('alert'));
  expect(tab.takeFaults(/status of 404/)).toEqual([]);
});

test('the History page sets how long runs are kept', async () => {
  const tab = await setting.open((await setting.site.serve()).link);
  await tab.goTo('History');
  await tab.click('Change…');
  await tab.dialog.getByLabel('Days to keep runs').fill('');
  await tab.dialog.getByLabel('steps and findings').fill('7');
  await expectAccessible(tab, 'history-limit');
  await tab.confirm('Save');
  await tab.page.reload();
  await tab.sees('Runs are kept for ever, and their steps and findings for 7 days.');
});

test('the doctor leads with what is wrong, and gives a report and a backup', async () => {
  const { site } = setting;
  await site.rack.add({ serial: 'HEALTHY' });
  const locked = await site.rack.add({ serial: 'LOCKED', state: 'unauthorized' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  await tab.goTo('Doctor');
  await tab.sees('UNAUTHORIZED', page.getByRole('row').nth(1));
  await tab.sees('Fine', page.getByRole('row', { name: 'tablet HEALTHY' }));
  // Problems come first on the page, so a row's place is not its number.
  await tab.sees('Tablet 2 in the report', page.getByRole('row').nth(1));
  await expectAccessible(tab, 'doctor');

  locked.setState('device');
  await tab.click('Check again');
  await tab.sees('Fine', page.getByRole('row', { name: 'tablet LOCKED' }));

  const download = page.waitForEvent('download');
  await tab.click('Download report');
  expect((await download).suggestedFilename()).toBe('wifleet-report.txt');
  const report = readFileSync(await (await download).path(), 'utf8');
  expect(report).toContain('TB-X304F');
  expect(report).not.toMatch(/HEALTHY|Library|quiet-please/);

  const backup = page.waitForEvent('download');
  await tab.click('Download backup');
  const restore = site.start(['database', 'restore', await (await backup).path()], {
    env: {
      WIFLEET_HOME: join(site.folder, 'elsewhere'),
      WIFLEET_KEY: readFileSync(join(site.folder, 'home', 'wifleet.key'), 'utf8').trim(),
    },
  });
  expect((await restore.done).stdout).toContain('Restored 2 networks');
});
