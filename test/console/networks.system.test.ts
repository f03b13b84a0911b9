import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { inDays, makeCa } from '../support/make-ca.js';
import { flats, toCsv } from '../support/networks.js';
import { until } from '../support/wifleet.js';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('columns are corrected, bad rows skipped, a list replaced, and an import undone', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'MODEL', api: 28 });
  tablet.addNetwork({ name: 'Set up by hand', password: 'typed-in-once' });
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  await tab.goTo('Import');
  await tab.chooseFile(site.file('flats.csv', 'Flat,Door word\nApt 1,first-floor\nApt 2,short\n'));
  await tab.sees('Say what the columns hold');
  await expectAccessible(tab);
  await page.getByLabel('A: Flat').selectOption('ssid');
  await page.getByLabel('B: Door word').selectOption('Password');
  await tab.sees(/Row 3.*"Apt 2" has 5 characters/, tab.card('1 error'));
  await tab.sees('1 to add');
  expect(await page.getByRole('button', { name: 'Import 1 change' }).isDisabled()).toBe(true);
  await page.getByLabel('Skip the rows with errors').check();
  await page.getByLabel('Put them in a group').fill('flats');
  await expectAccessible(tab);
  await tab.click('Import 1 change');
  await tab.sees('1 skipped');

  const dataTransfer = await page.evaluateHandle(`(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([${JSON.stringify(SMALL_CSV)}], 'small.csv'));
    return transfer;
  })()`);
  await page.getByText('Drop your list').dispatchEvent('drop', { dataTransfer });
  await page.getByLabel('Replace the whole list').check();
  await tab.sees('1 network will be removed');
  await tab.click('Import 3 changes');
  await tab.confirm('Remove 1 and import');
  await tab.sees('Imported small.csv');
  await tab.click('Undo…');
  await expectAccessible(tab);
  await tab.confirm('Undo import');

  await tab.click('Read its networks');
  await tab.click('Import 2 changes');
  await tab.sees('Imported', page.getByRole('status'));
  const stored = (await site.run('networks', 'list', '--json', '--show-secrets')).json;
  expect(stored).toHaveLength(3);
  expect(stored).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ ssid: 'Apt 1', password: 'first-floor', groups: ['flats'] }),
      expect.objectContaining({ ssid: 'Set up by hand', password: 'typed-in-once' }),
    ]),
  );
  expect(tab.takeFaults(/status of 422/)).toEqual([]);
});

test('3,000 networks are searched, sorted, edited, revealed and exported', async () => {
  const { site } = setting;
  const rows = Array.from(
    { length: 3000 },
    (_, n) => `Room ${n},key-of-room-${n},${n},wing${n % 3}`,
  );
  await site.run(
    'import',
    site.file('rooms.csv', `ssid,password,priority,groups\n${rows.join('\n')}`),
  );
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  const firstIs = (name: string) => until(async () => (await tab.networkNames())[0] === name);
  await tab.goTo('Networks');
  await tab.click('Next page');
  await firstIs('Room 50');
  await tab.click('Priority');
  await tab.click('Priority');
  await firstIs('Room 2999');
  await page.getByLabel('Group', { exact: true }).selectOption('wing0');
  await firstIs('Room 2997');
  await page.getByLabel('Search networks').fill('room 1234');
  await tab.sees('No network matches');
  await page.getByLabel('Group', { exact: true }).selectOption('All groups');
  await firstIs('Room 1234');

  expect(await page.content()).not.toContain('key-of-room');
  await tab.click('Show the password of Room 1234');
  await tab.sees('key-of-room-1234');
  await expectAccessible(tab);
  await tab.click('Edit Room 1234');
  await tab.dialog.getByLabel('Password').fill('short');
  await tab.click('Save');
  await tab.sees('has 5 characters', tab.dialog.getByRole('alert'));
  await expectAccessible(tab);
  await tab.dialog.getByLabel('Password').fill('a-longer-one');
  await tab.confirm('Save');
  expect(await page.content()).not.toContain('key-of-room');

  await tab.click('Preview conf');
  await tab.sees('ssid="Room 1234"', tab.dialog);
  expect(await tab.dialog.textContent()).not.toContain('key-of-room');
  await tab.confirm('Close');
  await tab.click('Export…');
  await expectAccessible(tab);
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download CSV' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toContain('Room 1234,a-longer-one');

  await tab.click('Remove Room 1234');
  await expectAccessible(tab);
  await tab.confirm('Remove');
  await tab.sees('2,999 networks');
  await tab.goTo('History');
  await tab.goTo('Other activity');
  await tab.sees(/password of "Room 1234"/);
  await tab.sees('Removed "Room 1234"');
  await expectAccessible(tab);
  expect(tab.takeFaults(/status of 400/)).toEqual([]);
});

test('a CA and a proxy are set under Advanced, and a CA that soon expires is replaced', async () => {
  const { site } = setting;
  const [old, next] = [makeCa('Old Campus CA', inDays(10)), makeCa('New Campus CA')];
  const key = next.privateKey.export({ type: 'pkcs8', format: 'pem' });
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  const field = (label: string) => dialog.getByLabel(label, { exact: true });
  const stored = async () => (await site.run('networks', 'list', '--json')).json[0];
  await tab.goTo('Networks');
  await tab.click('Add network');
  await field('Network name (SSID)').fill('eduroam');
  await field('Security').selectOption('WPA3-Enterprise');
  await field('Password').fill('cart-secret');
  await field('Identity').fill('cart');
  await field('Server domain').fill('radius.example.edu');
  expect(await field('Proxy').isVisible()).toBe(false);
  await dialog.getByText('Advanced').click();
  await tab.chooseFile(site.file('both.pem', next.pem + key));
  await tab.sees('it holds a private key', dialog.getByRole('alert'));
  await tab.chooseFile(site.file('old.cer', old.der));
  await tab.sees(
    `until ${old.day}`,
    dialog.getByRole('listitem').filter({ hasText: 'Old Campus' }),
  );
  await field('Proxy').fill('proxy.example.edu:80800');
  await field('Proxy bypass').fill('localhost; *.Example.edu');
  await field('MAC address').selectOption('Random');
  await field('Metered').selectOption('No');
  await field('Auto-join').selectOption('No');
  await dialog.getByText('Advanced').click();
  await tab.click('Save');
  await tab.sees('port out of range', dialog.getByRole('alert'));
  await expectAccessible(tab);
  await field('Proxy').fill('proxy.example.edu:8080');
  await tab.confirm('Save');
  expect(await stored()).toMatchObject({
    security: 'eap-wpa3',
    caCert: old.pem,
    proxy: 'proxy.example.edu:8080',
    proxyBypass: 'localhost,*.example.edu',
    mac: 'random',
    metered: false,
    autoJoin: false,
  });

  await tab.sees(`"Old Campus CA" expires on ${old.day}`);
  await expectAccessible(tab);
  await tab.click('Replace the CA…');
  await tab.chooseFile(site.file('new.pem', next.pem));
  await tab.sees('New Campus CA', dialog);
  await field('Proxy').clear();
  await field('Auto-join').selectOption('Yes');
  await tab.confirm('Save');
  expect(await page.getByText('a new CA').count()).toBe(0);
  const { caCert, proxy, proxyBypass, mac, autoJoin } = await stored();
  expect({ caCert, proxy, proxyBypass, mac, autoJoin }).toEqual({
    caCert: next.pem,
    mac: 'random',
  });
  expect(tab.takeFaults(/status of 400/)).toEqual([]);
});

test('networks on several pages are grouped or removed as one change', async () => {
  const { site } = setting;
  await site.run('import', site.file('flats.csv', toCsv(flats(52))));
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  await tab.goTo('Networks');
  await page.getByLabel('Select this page').check();
  await tab.click('Select all 52');
  await tab.sees('52 selected');
  await page.getByLabel('Select Flat 1', { exact: true }).uncheck();
  await expectAccessible(tab);
  await tab.click('Groups…');
  await tab.dialog.getByLabel('Groups', { exact: true }).fill('North');
  await expectAccessible(tab);
  await tab.click('Save', tab.dialog);
  await tab.confirm('Save anyway');
  await tab.sees('Changed the groups of 51 networks');

  await page.getByLabel('Search networks').fill('Flat 3');
  await tab.sees('11 found');
  await page.getByLabel('Select Flat 3', { exact: true }).check();
  await page.getByLabel('Search networks').fill('');
  await tab.sees('Flat 50');
  await tab.sees('1 selected');
  await expectAccessible(tab, 'networks-selected');
  await tab.click('Next page');
  await tab.sees('Flat 52');
  await page.getByLabel('Select this page').check();
  await tab.click('Remove…');
  expect(await tab.dialog.getByRole('listitem').allTextContents()).toEqual([
    'Flat 3',
    'Flat 51',
    'Flat 52',
  ]);
  await expectAccessible(tab);
  await tab.confirm('Remove');
  await until(async () => (await tab.networkNames()).length === 49);
  expect((await site.run('networks', 'list', '--group', 'north', '--json')).json).toHaveLength(48);
  await tab.goTo('History');
  await tab.goTo('Other activity');
  await tab.sees('Put 51 networks in "north"');
  await tab.sees('Removed "Flat 3", "Flat 51", "Flat 52"');
});

test('a refused password is found, corrected in one step, and leads to the tablets', async () => {
  const { site } = setting;
  await site.run('import', site.file('flats.csv', toCsv(flats(4))));
  const tablet = await site.rack.add({ serial: 'OUT1', api: 27 });
  const earlier = await site.rack.add({ serial: 'OUT2', api: 27 });
  await site.run('provision', '--all');
  await Promise.all([tablet.settled(), earlier.settled()]);
  earlier.inRange = { 'Flat 1': 'wrong-for-a-day' };
  await site.run('audit', 'OUT2');
  await site.run('audit', 'OUT1');
  earlier.unplug();
  tablet.inRange = {
    'Flat 1': 'door-secret-1',
    'Flat 2': 'the-true-one',
    'Flat 3': { password: 'door-secret-3', fails: 'dhcp' },
  };
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  const row = (name: string) => page.getByRole('row').filter({ hasText: name });
  await tab.goTo('Networks');
  await tab.sees('Untried', row('Flat 2'));
  await site.run('audit');
  await tab.sees('Refused', row('Flat 2'));
  await tab.sees('Works', row('Flat 1'));
  await tab.sees(/^1 tablet$/, row('Flat 1'));
  await tab.sees('Untried', row('Flat 4'));
  await expectAccessible(tab);
  await tab.click('No address on Flat 3');
  await tab.sees('the network gave no address', dialog);
  await tab.confirm('Close');

  await page.getByLabel('Health', { exact: true }).selectOption('Refused');
  expect(page.url()).toMatch(/#\/networks\?health=refused$/);
  await page.reload();
  await until(async () => (await tab.networkNames()).join() === 'Flat 2');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Health report' }).click();
  expect(readFileSync(await (await download).path(), 'utf8').match(/^Flat \d/gm)).toEqual([
    'Flat 2',
  ]);
  await tab.click('Correct the password of Flat 2');
  await tab.sees('Was refused', dialog.getByRole('row').filter({ hasText: 'OUT1' }));
  await dialog.getByLabel('New password').fill('door-secret-2');
  await tab.click('Save');
  await tab.sees('That is the password that was refused', dialog.getByRole('alert'));
  await expectAccessible(tab);
  await dialog.getByLabel('New password').fill('the-true-one');
  await tab.confirm('Save');
  await tab.sees('No network is refused');
  await expectAccessible(tab);
  await page.getByRole('link', { name: 'Show the tablets that need the change' }).click();
  await tab.sees('Out of date', tab.tile('OUT1'));
});
