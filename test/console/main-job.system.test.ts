import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { CAMPUS_CSV } from '../support/wifleet.js';
import { consoleSetting, expectAccessible } from './support/setting.js';

const setting = consoleSetting();
const [SSID = '', PASSWORD = ''] =
  /^([\w ]+),([\w-]{8,20}),wpa2,no,/m.exec(readFileSync(CAMPUS_CSV, 'utf8'))?.slice(1) ?? [];

test('an admin imports, provisions a mixed rack, repairs drift and rolls back', async () => {
  const { site } = setting;
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  await tab.sees('Get started');
  await expectAccessible(tab);

  await page.getByRole('link', { name: 'Import networks' }).click();
  await tab.chooseFile(CAMPUS_CSV);
  await tab.sees('285 to add');
  await expectAccessible(tab);
  await tab.click('Import 285 changes');
  await tab.sees('285 networks added');
  await expectAccessible(tab);
  await page.getByRole('link', { name: 'Go to the fleet' }).click();
  await tab.sees('285 networks in your list.');

  const seven = await site.rack.add({ serial: 'SEVEN', api: 25 });
  const eight = await site.rack.add({ serial: 'EIGHT', api: 27, root: 'aosp' });
  const thirteen = await site.rack.add({ serial: 'THIRTEEN', api: 33, usbPath: '1-2.1' });
  seven.addNetwork({ name: 'Home of a teacher', password: 'not-ours-at-all' });
  await tab.sees('Android 13', tab.card('This computer · USB hub 1-2'));
  await tab.click('Provision all…');
  await tab.sees('3 tablets will change', tab.dialog);
  await tab.click(/^SEVEN/, tab.dialog);
  await tab.sees('Missing', tab.dialog);
  await expectAccessible(tab);
  expect(seven.holds(SSID, PASSWORD)).toBe(false);
  await tab.confirm('Provision 3 tablets');
  await tab.sees('3 provisioned', tab.dock);
  await page.getByRole('button', { name: '3 In sync' }).waitFor();
  for (const tablet of [seven, eight, thirteen]) expect(tablet.holds(SSID, PASSWORD)).toBe(true);
  expect(await page.getByText('Get started').count()).toBe(0);

  seven.forgetNetwork(SSID);
  thirteen.unplug();
  await tab.sees('THIRTEEN', tab.card('Not plugged in'));
  await tab.click('Audit all');
  await tab.sees('1 difference', tab.tile('SEVEN'));
  await expectAccessible(tab);

  await tab.goTo('History');
  await tab.sees('1 drifted', page.getByRole('table'));
  await expectAccessible(tab);
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Drift report' }).click();
  const report = readFileSync(await (await download).path(), 'utf8');
  expect(report).toContain(SSID);
  expect(report).not.toContain(PASSWORD);
  await page.getByRole('link', { name: 'Audit' }).click();
  await tab.click(/^SEVEN/);
  await tab.sees('not on the tablet');
  await expectAccessible(tab);

  await page.getByRole('link', { name: 'Open this tablet' }).click();
  await tab.sees(SSID, tab.card('Findings').getByRole('row', { name: 'Missing' }));
  await expectAccessible(tab);
  await tab.click('Provision…');
  await tab.sees('1 to add', tab.dialog);
  await tab.confirm('Provision 1 tablet');
  await tab.sees('1 provisioned', tab.dock);
  await tab.sees('In sync', tab.card('State'));
  expect(seven.holds(SSID, PASSWORD)).toBe(true);

  await tab.click('Roll back…', page.getByRole('row', { name: 'As first found' }));
  await expectAccessible(tab);
  await tab.confirm('Roll back');
  await tab.sees('1 rolled back', tab.dock);
  expect(seven.holds(SSID, PASSWORD)).toBe(false);
  expect(seven.holds('Home of a teacher', 'not-ours-at-all')).toBe(true);
}, 240_000);
