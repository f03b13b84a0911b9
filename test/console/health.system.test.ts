import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('a refused password is found, corrected and provisioned, and then works', async () => {
  const { site } = setting;
  const tablets = [
    await site.rack.add({ serial: 'SEVEN', api: 25 }),
    await site.rack.add({ serial: 'EIGHT', api: 27 }),
    await site.rack.add({ serial: 'THIRTEEN', api: 33 }),
  ];
  await site.rack.add({ serial: 'OFFICE' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  await site.run(
    'import',
    site.file('flats.csv', 'ssid,password,groups\nFlat 12,last-tenant,flats'),
  );
  await site.run('devices', 'import', site.file('cart.csv', 'serial,groups\nOFFICE,office'));
  await site.run('provision', '--all');
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  const visitTheFlat = () => {
    for (const tablet of tablets) tablet.inRange = { 'Flat 12': 'new-tenant' };
    for (const tablet of tablets) tablet.inRange = {};
  };
  await page.getByRole('button', { name: '4 In sync' }).waitFor();
  expect(await page.getByText('refused').count()).toBe(0);

  visitTheFlat();
  await tab.click('Audit all');
  await tab.sees('Audit finished', tab.dock);
  await tab.sees('1 password was refused');
  await expectAccessible(tab, 'refused');
  // A search left over from before must not hide a tablet that needs the change.
  await page.getByLabel('Search tablets').fill('SEVEN');

  await page.getByRole('link', { name: 'Correct it' }).click();
  await tab.click('Correct the password of Flat 12');
  await tab.dialog.getByLabel('New password').fill('new-tenant');
  await tab.confirm('Save');
  await page.getByRole('link', { name: 'Show the tablets that need the change' }).click();
  await tab.click('Provision 3 tablets…');
  await tab.sees('3 tablets will change', tab.dialog);
  expect(await tab.tile('OFFICE').count()).toBe(0);
  await expectAccessible(tab, 'plan-mixed');
  await tab.confirm('Provision 3 tablets');
  await tab.sees('3 provisioned', tab.dock);
  await tab.sees('No tablet is out of date');
  expect(await page.getByText('refused').count()).toBe(0);
  for (const tablet of tablets) expect(tablet.holds('Flat 12', 'new-tenant')).toBe(true);
  await expectAccessible(tab, 'caught-up');

  await tab.goTo('Networks');
  await tab.sees('Untried', page.getByRole('row', { name: 'Flat 12' }));
  visitTheFlat();
  await site.run('audit');
  await tab.sees('Works', page.getByRole('row', { name: 'Flat 12' }));

  const plain = await site.rack.add({ serial: 'PLAIN', api: 31, root: 'none' });
  await site.must('provision', 'PLAIN', '--without-root');
  plain.changePassword('Flat 12', 'typed-wrongly');
  plain.inRange = { 'Flat 12': 'new-tenant' };
  await tab.goTo('Fleet');
  await tab.click('Audit all');
  await tab.sees('"PLAIN" may hold a mistyped password');
  expect(await page.getByText('password was refused').count()).toBe(0);
}, 240_000);
