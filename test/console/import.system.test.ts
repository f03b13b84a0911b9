import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { eapConfig, eapMethod, windowsPersonal } from '../formats/profile-writers.js';
import { makeCa } from '../support/make-ca.js';
import { consoleSetting, expectAccessible } from './support/setting.js';

const setting = consoleSetting();

test('several dropped files make one import, with an encoding, a login and a CA', async () => {
  const { site } = setting;
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  await tab.goTo('Import');
  const files = Object.entries({
    'office.xml': windowsPersonal({ name: 'Office', password: 'hunter-one', hidden: true }),
    'list.csv': iconv.encode('ssid,password\n图书馆,hunter-two\n', 'gbk'),
    'campus.eap-config': eapConfig(eapMethod(25, '', '<CA>AAAA</CA>')),
  }).map(([name, content]) => [name, [...Buffer.from(content)]]);
  const dataTransfer = await page.evaluateHandle(`(() => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of ${JSON.stringify(files)})
      transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  })()`);
  await page.getByText('Drop your list').dispatchEvent('drop', { dataTransfer });

  await tab.sees(/^list.csv: .*choose its encoding/, tab.card('1 error'));
  await tab.sees(/^campus.eap-config: .*no login/);
  expect(await page.getByRole('button', { name: 'Import 1 change' }).isDisabled()).toBe(true);
  await expectAccessible(tab, 'import-files');
  await page.getByLabel('Encoding').selectOption('gbk');
  await tab.sees('图书馆', tab.card('What would change'));
  const enterprise = tab.card('Enterprise networks');
  await enterprise.getByLabel('Identity').fill('cart@example.edu');
  await enterprise.getByLabel('Password').fill('hunter-login');
  await enterprise.getByLabel('Server domain').fill('example.edu');
  await tab.chooseFile(site.file('ca.pem', makeCa('Campus CA').pem));
  await tab.click('Import 3 changes');
  await tab.sees('Imported office.xml and 2 more files');

  expect((await site.run('networks', 'list', '--json', '--show-secrets')).json).toMatchObject([
    {
      ssid: 'eduroam',
      password: 'hunter-login',
      domain: 'example.edu',
      ca: { subject: 'Campus CA' },
    },
    { ssid: 'Office', password: 'hunter-one', hidden: true },
    { ssid: '图书馆', password: 'hunter-two' },
  ]);
  const notice = page.getByRole('link', { name: 'Go to the fleet' });
  await notice.focus();
  await site.must('import', '--undo');
  await notice.waitFor({ state: 'detached' });
  expect(await page.evaluate('document.activeElement.tagName')).toBe('MAIN');
  expect((await site.run('networks', 'list', '--json')).json).toEqual([]);
});

test("an office's own columns are shown, chosen and remembered, for networks and for tablets", async () => {
  const { site } = setting;
  const sheet = (header: string, term: string) =>
    site.file(
      `${term}.csv`,
      `${header}\nMaple House 1,hunter-${term}-1\nMaple House 2,hunter-${term}-2\nMaple House 3,short\n`,
    );
  await site.must('import', sheet('ssid,password', 'spring'), '--skip-invalid');
  await site.must('devices', 'import', site.file('cart.csv', 'serial,groups\nHA1,north\n'));
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  await tab.goTo('Import');

  await tab.chooseFile(sheet('SSID,Door code', 'summer'));
  await tab.sees('No column is read as the password, so');
  expect(await page.getByText('Your list already has').count()).toBe(0);
  await tab.click('Start over');

  await tab.chooseFile(sheet('Flat,Door code', 'autumn'));
  await tab.sees('Maple House 1 · Maple House 2', tab.card('Columns'));
  await tab.sees('•••••••• · ••••••••', tab.card('Columns'));
  await expectAccessible(tab, 'import-columns');
  await page.getByLabel('A: Flat').selectOption('ssid');
  await page.getByLabel('B: Door code').selectOption('password');
  await tab.sees('0 to add · 2 to change');
  expect(await page.locator('body').innerText()).not.toContain('hunter');
  await page.getByLabel('Skip the rows with errors').check();
  await tab.click('Import 2 changes');
  await tab.sees('Maple House 3', tab.card('Skipped rows'));
  const download = page.waitForEvent('download');
  await tab.click('Download these rows');
  expect(readFileSync(await (await download).path(), 'utf8')).toContain('"4","Maple House 3",');

  await page.reload();
  await tab.chooseFile(sheet('FLAT,Door Code', 'winter'));
  await tab.sees('0 to add · 2 to change');
  expect(await page.getByLabel('B: Door Code').inputValue()).toBe('password');

  await tab.click('Start over');
  const unsure = site.file(
    'unsure.csv',
    'Flat,Door code,Remarks\nMüller,first-pass-1,x\nFlat 127,first-pass-2,y\nFlat 1,first-pass-3,\nBad,short,\nGym,first-pass-5,\n',
  );
  await tab.chooseFile(unsure);
  await page.getByLabel('Column A').selectOption('ssid');
  await page.getByLabel('Column B').selectOption('password');
  await tab.sees('5 to add');
  await page.getByLabel('The first row holds headings').check();
  await tab.sees('4 to add');
  expect(await page.getByText('Chosen as you last did').count()).toBe(0);
  await tab.click('Start over');
  await tab.chooseFile(unsure);
  await page.getByLabel('The first row holds headings').check();
  await tab.sees('Chosen as you last did');
  await tab.sees('4 to add');

  await tab.goTo('Fleet');
  await tab.click('Import tablets…');
  await dialog
    .getByLabel('Spreadsheet')
    .setInputFiles(site.file('own.csv', 'Unit,Team\nHA1,\nHA2,south\n,floor 2\n'));
  await dialog.getByLabel('A: Unit').selectOption('serial');
  await dialog.getByLabel('B: Team').selectOption('groups');
  await tab.sees(/gets every network: "HA1" \(was in north\)/, dialog);
  expect(await dialog.getByRole('row', { name: /HA1/ }).innerText()).toMatch(/north\s+None/);
  await expectAccessible(tab, 'import-tablet-columns');
  await dialog.getByLabel('Skip the rows with errors').check();
  await tab.click('Import 2 tablets');
  await tab.sees('Row 4, serial', dialog.getByRole('region', { name: 'Skipped rows' }));
  expect(tab.takeFaults(/status of 4\d\d/)).toEqual([]);
});
