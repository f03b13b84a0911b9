import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('a plan that no longer holds is shown anew, and only then carried out', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'HA1', api: 33 });
  const rows = 'ssid,password,groups\nLibrary,quiet-please,north\nGym,ten-more-reps,north\n';
  await site.must('import', site.file('north.csv', rows));
  await site.must('provision', '--all');
  await site.must('import', site.file('pool.csv', 'ssid,password\nPool,no-running\n'));
  const tab = await setting.open((await site.serve()).link);
  const { dialog } = tab;
  await tab.click('Provision all…');
  await tab.sees(/^1 to add$/, dialog);

  await site.must('devices', 'set', 'HA1', '--group', 'south');
  await tab.click('Provision 1 tablet', dialog);

  await tab.sees('This is a new plan', dialog);
  await tab.sees('1 to add · 2 to remove', dialog);
  expect(tablet.holds('Gym', 'ten-more-reps')).toBe(true);
  expect(tablet.holds('Pool', 'no-running')).toBe(false);
  expect(tab.takeFaults(/status of 409/)).toEqual([]);
  await expectAccessible(tab, 'plan-stale');

  // The reply is lost after the run has started. Pressing again starts no second one.
  await tab.page.route('**/api/runs', (route) => route.fetch().then(() => route.abort()), {
    times: 1,
  });
  await tab.click('Provision 1 tablet', dialog);
  await tab.sees('does not answer', dialog);
  await tab.confirm('Provision 1 tablet');
  await tab.sees('1 provisioned', tab.dock);
  expect(tablet.holds('Gym', 'ten-more-reps')).toBe(false);
  const { runs } = (await site.must('history', '--json')).json;
  expect(runs.filter(({ options }) => !options.dryRun)).toHaveLength(2);
  expect(tab.takeFaults(/net::ERR_|status of 409/)).toEqual([]);

  // Here the tablet changes after the plan, which only reading it can show.
  await tab.click('Provision all…');
  await dialog.getByText('Options').click();
  await dialog.getByLabel('Remove all other networks').check();
  await tab.sees('1 to remove', dialog);
  tablet.addNetwork({ name: 'Cafe', password: 'flat-white' });
  await tab.confirm('Provision 1 tablet');
  await tab.sees('1 changed since the plan', tab.dock);
  expect(tablet.holds('Cafe', 'flat-white')).toBe(true);
  await tab.click('Retry 1 tablet');
  await tab.sees('2 to remove', dialog);
});

test('each kind of drift leads to its own cure, and a tile says what it cannot hold', async () => {
  const { site } = setting;
  const serials = ['STRICT', 'UNDONE', 'REFUSED'];
  const [strict, , refused] = await Promise.all(
    serials.map((serial) => site.rack.add({ serial, api: 27 })),
  );
  const modern = 'Lab,modern-secret,wpa3';
  await site.must('import', site.file('small.csv', SMALL_CSV));
  await site.must('import', site.file('wpa3.csv', `ssid,password,security\n${modern}\n`));
  await site.must('provision', '--all');
  await site.must('rollback', 'UNDONE');
  refused.inRange = { Gym: 'another-password' };
  refused.inRange = {};
  await site.run('audit', 'REFUSED', 'UNDONE');
  await site.run('audit', 'STRICT', '--strict');
  const { link, url } = await site.serve();
  const tab = await setting.open(link);
  const { page } = tab;
  const state = tab.card('State');

  await tab.sees('Cannot hold 1 network', tab.tile('STRICT'));
  await expectAccessible(tab, 'drift-causes');

  await page.goto(`${url}/#/tablets/UNDONE`);
  await tab.sees('rolled back on purpose', state);

  await page.goto(`${url}/#/tablets/REFUSED`);
  await state.getByRole('link', { name: 'Correct the password' }).click();
  await tab.sees('Gym', page.getByRole('table'));
  expect(await tab.networkNames()).toEqual(['Gym']);

  await page.goto(`${url}/#/tablets/STRICT`);
  await tab.click('Provision…');
  await tab.sees('Nothing to change');
  await tab.confirm('Cancel');
  await page.reload();
  await tab.sees('Drifted', state);
  await tab.click('Remove its own networks…', state);
  await tab.confirm('Provision 1 tablet');
  await tab.sees('In sync', state);
  await tab.sees('It cannot hold 1 of its 3 networks', state);
  expect(strict.loaded.map(({ name }) => name).sort()).toEqual(['Gym', 'Library']);
  await expectAccessible(tab, 'cannot-hold');
});

test("a tablet's page warns of its cap, and its plan can remove other groups' networks", async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'SMALL', api: 35, cap: 2 });
  await site.must('import', site.file('three.csv', `${SMALL_CSV}Pool,no-running\n`));
  await site.must('provision', '--all');
  const tab = await setting.open((await site.serve()).link);

  await tab.page.getByRole('link', { name: 'SMALL' }).click();

  await tab.sees('2 networks (its maker’s limit)', tab.card('About this tablet'));
  await tab.sees('This tablet keeps only 2 networks');
  await expectAccessible(tab, 'cap');

  tablet.addNetwork({ name: 'Office', password: 'typed-by-hand' });
  await site.must(
    'import',
    site.file('o.csv', 'ssid,password,groups\nOffice,not-for-carts,office\n'),
  );
  await site.must('devices', 'set', 'SMALL', '--group', 'cart');
  await tab.click('Provision…');
  await tab.dialog.getByText('Options').click();
  await tab.dialog.getByLabel('Remove networks of other groups').check();
  await tab.sees('1 saved network will be deleted');
  await tab.confirm('Provision 1 tablet');
  await tab.sees('1 provisioned', tab.dock);
  expect(tablet.holds('Office', 'typed-by-hand')).toBe(false);
});
