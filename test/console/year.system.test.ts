import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { flats, namesOn, toCsv } from '../support/networks.js';
import { consoleSetting, expectAccessible } from './support/setting.js';

const setting = consoleSetting();

test('a year, from the first import to a lost tablet', async () => {
  const { site } = setting;
  const [door, van, old] = [
    await site.rack.add({ serial: 'DOOR' }),
    await site.rack.add({ serial: 'VAN' }),
    await site.rack.add({ serial: 'OLD' }),
  ];
  // It was first set up by hand.
  old.addNetwork({ name: 'Flat 1', password: 'door-secret-1' });
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  const needsYou = tab.card('Needs you');
  const importSheet = async (rows: Record<string, string>[]) => {
    await tab.goTo('Import');
    await tab.chooseFile(site.file('housing.csv', toCsv(rows)));
    await tab.click(/^Import \d/);
    await tab.sees(/\d added/);
    await tab.goTo('Fleet');
  };
  const openTablet = async (name: string) => {
    await tab.goTo('Fleet');
    await page.getByRole('link', { name, exact: true }).click();
  };

  // The first day.
  await importSheet(flats(3));
  await tab.click('Provision all…');
  await tab.confirm('Provision 3 tablets');
  await page.getByRole('button', { name: '3 In sync' }).waitFor();
  await needsYou.waitFor({ state: 'detached' });
  await openTablet('VAN');
  await tab.click('Name and groups…');
  await dialog.getByLabel('Note').fill('With Ana');
  await tab.confirm('Save');
  van.unplug();

  // A manager types a tenant's new password at the door, and the tablet leaves again.
  door.changePassword('Flat 1', 'from-the-tenant');
  door.inRange = { 'Flat 1': 'from-the-tenant' };
  await openTablet('DOOR');
  await tab.click('Audit');
  await tab.card('Findings').getByRole('button', { name: 'Adopt' }).waitFor();
  door.unplug();
  await tab.goTo('Fleet');
  await tab.sees('1 password was found on a tablet', needsYou);
  await expectAccessible(tab, 'to-adopt');
  await tab.click('Adopt the password of Flat 1', needsYou);
  await tab.sees('"VAN" (With Ana) lacks 1 network: "Flat 1"', needsYou);

  // Housing's next sheet has a new flat, and still the dead password.
  await importSheet(flats(4));
  await tab.sees('"DOOR" lacks 1 network: "Flat 4"', needsYou);
  await openTablet('VAN');
  await tab.sees('“Flat 1”, “Flat 4”', tab.card('What it lacks'));

  // One tablet is given away.
  await openTablet('OLD');
  await tab.click('Retire…');
  await tab.sees('3 saved networks will be deleted', dialog);
  await expectAccessible(tab, 'retire');
  await tab.confirm('Retire 1 tablet');
  await tab.sees('1 retired', tab.dock);
  await tab.sees('Retired', tab.card('State'));
  expect(await page.getByRole('button', { name: 'Provision…' }).count()).toBe(0);
  expect(namesOn(old)).toEqual(['Home']);

  // Another never comes back.
  await openTablet('VAN');
  await tab.click('Mark as lost…');
  await tab.confirm('Mark as lost');
  await tab.click('Forget this tablet…');
  await tab.sees('no longer listed as exposed', dialog);
  await tab.click('Cancel', dialog);
  await tab.goTo('Fleet');
  await tab.sees('"VAN" exposes 2 passwords', needsYou);
  await page.getByRole('button', { name: '1 To bring in' }).waitFor();
  await expectAccessible(tab, 'lost');
  await tab.goTo('Networks');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download the list' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toMatch(
    /\nFlat 2,.*VAN\r\nFlat 3,.*VAN\r\n$/,
  );
  await expectAccessible(tab, 'exposed');
  await tab.click('Change the password of Flat 2');
  await dialog.getByLabel('Password').fill('changed-after-the-loss');
  await tab.confirm('Save');
  await tab.sees('1 exposed password');

  await tab.goTo('History');
  await page.getByRole('link', { name: 'Other activity' }).click();
  await tab.sees('Marked tablet "VAN" as lost');
  await tab.sees('Adopted the password of "Flat 1" from DOOR');
}, 240_000);
