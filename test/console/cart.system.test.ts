import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();
const MAC = /([0-9a-f]{2}:){5}[0-9a-f]{2}/i;

test('280 tablets are imported, sorted, identified and exported, and those away are to be brought in', async () => {
  const { site } = setting;
  const here = await site.rack.add({ serial: 'HERE' });
  const away = await site.rack.add({ serial: 'AWAY', api: 27 });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  await site.run('provision', '--all');
  away.unplug();
  await site.run('import', site.file('more.csv', 'ssid,password\nPool,no-running\n'));
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  const names = () => page.getByRole('rowheader').allTextContents();
  const row = (name: string) => page.getByRole('row').filter({ hasText: name });

  const rows = Array.from({ length: 278 }, (_, at) => `HA${1000 + at},Spare ${at + 1},stock`);
  const choose = (name: string, ...more: string[]) =>
    dialog
      .getByLabel('Spreadsheet')
      .setInputFiles(site.file(name, ['serial,name,groups', ...rows, ...more].join('\n')));
  await tab.click('Import tablets…');
  const gbk = Buffer.from('serial,name\nC3,\xb4\xf3\xcc\xc3\n', 'latin1');
  await dialog
    .getByLabel('Spreadsheet')
    .setInputFiles({ name: 'gbk.csv', mimeType: 'text/csv', buffer: gbk });
  await tab.sees('choose its encoding', dialog);
  await dialog.getByLabel('Encoding').selectOption('gbk');
  await tab.sees('大堂', dialog);
  await dialog.getByLabel('Encoding').selectOption('');
  await choose('wrong.csv', ',No serial,');
  await tab.sees('Row 280', dialog.getByRole('alert'));
  expect(tab.takeFaults(/status of 4\d\d/)).toEqual([]);
  await choose('right.csv', 'AWAY,Flat 12 manager,');
  await tab.sees('278 to add · 1 to change', dialog);
  await expectAccessible(tab, 'import-tablets');
  await tab.confirm('Import 279 tablets');
  await tab.sees('280 tablets, 1 plugged in');
  await tab.sees('Never plugged in', tab.tile('Spare 1'));

  const requests = here.requests.length;
  await tab.click('Identify HERE');
  await tab.sees(/^HERE: Look for/, tab.dock);
  expect(here.requests.length).toBeGreaterThan(requests);

  await tab.click('Table');
  await tab.sees(MAC, row('HERE'));
  await tab.sees(/\d+%/, row('HERE'));
  expect((await names()).slice(0, 4)).toEqual(['Flat 12 manager', 'HERE', 'Spare 1', 'Spare 2']);
  await tab.click('Tablet');
  expect((await names())[0]).toBe('Spare 278');
  await tab.click('Last seen');
  await tab.click('Last seen');
  expect((await names()).slice(0, 3)).toEqual(['HERE', 'Flat 12 manager', 'Spare 1']);

  await tab.click('279 To bring in');
  await tab.click('Out of date since');
  expect((await names()).slice(0, 2)).toEqual(['Flat 12 manager', 'Spare 1']);
  await tab.sees(/\b20\d\d\b/, row('Flat 12 manager'));
  await tab.click('2 Out of date');
  await tab.sees('Bring in', row('Flat 12 manager'));
  expect(await row('HERE').getByText('Bring in').count()).toBe(0);
  await expectAccessible(tab, 'table');

  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Export tablets' }).click();
  const csv = readFileSync(await (await download).path(), 'utf8');
  expect(csv).toContain(await row('HERE').getByText(MAC).textContent());
  expect(csv).toContain('Spare 278');
  await tab.sees('278 tablets with no Wi-Fi MAC', dialog);
  await tab.click('Close', dialog);

  await tab.click('279 To bring in');
  await page.getByLabel('Search tablets').fill('Spare');
  await row('Flat 12 manager').waitFor({ state: 'detached' });
  await page.getByLabel('Select all').check();
  await tab.click('Forget…');
  await expectAccessible(tab, 'forget');
  await tab.confirm('Forget');
  await tab.sees('2 tablets, 1 plugged in');
}, 240_000);
