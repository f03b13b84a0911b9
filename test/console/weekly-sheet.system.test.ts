import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import type { Route } from 'playwright-core';
import { serveApi } from '../support/api.js';
import { flats, toCsv } from '../support/networks.js';
import { until } from '../support/wifleet.js';
import { consoleSetting, expectAccessible } from './support/setting.js';

const setting = consoleSetting();
const REFUSED = /status of 4\d\d|ERR_FAILED/;
const pathOf = (name: string) => `/api/networks/${Buffer.from(name).toString('hex')}`;

/** The console, and a colleague who works through the API. */
async function openWith(rows: Record<string, string>[], page: string) {
  const { site } = setting;
  const { api, link } = await serveApi(site);
  const upload = (sheet: Record<string, string>[], name = 'first.csv') =>
    api.post('/api/imports').query({ name }).send(toCsv(sheet).toString()).expect(200);
  await upload(rows);
  const tab = await setting.open(link);
  await tab.goTo(page);
  return {
    site,
    api,
    tab,
    page: tab.page,
    upload,
    edit: (name: string, patch: object) => api.patch(pathOf(name)).send(patch).expect(200),
    stored: async (name: string) => (await api.get(pathOf(name)).expect(200)).body,
    passwordOf: async (name: string) => (await api.post(`${pathOf(name)}/reveal`)).body.password,
    count: async () => (await api.get('/api/networks')).body.total,
  };
}

/** The request reaches the service, and its answer never comes back. */
async function loseReply(route: Route) {
  await route.fetch();
  await route.abort();
}

test('a sheet leaves a correction alone, lists it for housing, and asks before it removes many', async () => {
  const { site, tab, page, edit, passwordOf, count } = await openWith(flats(20), 'Import');
  await edit('Flat 1', { password: 'corrected-at-the-door' });
  await tab.chooseFile(site.file('cut-off.csv', toCsv(flats(17))));
  await tab.sees('Flat 1', tab.card('1 row out of date'));
  const download = page.waitForEvent('download');
  await tab.click('Download the list');
  const list = readFileSync(await (await download).path(), 'utf8');
  expect(list).toContain('"Flat 1","2","Password"');
  expect(list).not.toMatch(/corrected|door-secret/);

  await page.getByLabel('Replace the whole list').check();
  await tab.click('Import 3 changes');
  await tab.sees('Remove 3 of 20 networks?', tab.dialog);
  await expectAccessible(tab, 'import-removals');
  await tab.confirm('Cancel');
  expect(await count()).toBe(20);
  await tab.click('Import 3 changes');
  await tab.confirm('Remove 3 and import');
  await tab.sees('3 removed');
  expect(await passwordOf('Flat 1')).toBe('corrected-at-the-door');

  await tab.goTo('History');
  await tab.goTo('Other activity');
  await page.getByLabel('Network', { exact: true }).fill('Flat 20');
  await until(async () => (await page.getByRole('row').count()) === 3);
  await tab.click('3 networks');
  await tab.sees('Flat 18', tab.dialog);
  await tab.confirm('Close');
  await expectAccessible(tab, 'history-filtered');
  await page.getByLabel('To', { exact: true }).fill('2020-01-01');
  await tab.sees('Nothing matches');
  await tab.goTo('Networks');
  await tab.click('History of Flat 1');
  await tab.sees('Changed: Password', tab.dialog);
  await expectAccessible(tab, 'network-history');
});

test('Undo outlasts 200 entries, names what stays, and undoes one import through a lost reply', async () => {
  const { api, tab, page, upload, edit, passwordOf, count } = await openWith(flats(2), 'Networks');
  await upload(
    flats(2).map((row) => ({ ...row, password: 'wrong-password' })),
    'wrong.csv',
  );
  await edit('Flat 2', { groups: ['north'] });
  for (let entry = 0; entry < 200; entry++) await api.post(`${pathOf('Flat 1')}/reveal`);
  await tab.goTo('Import');
  await tab.click('Undo…');
  await tab.sees('Groups', tab.dialog.getByRole('row', { name: 'Flat 2' }));
  await expectAccessible(tab, 'undo');
  await page.route('**/api/imports/undo', loseReply, { times: 1 });
  await tab.click('Undo import', tab.dialog);
  await tab.sees('does not answer', tab.dialog);
  await tab.confirm('Undo import');
  expect(await count()).toBe(2);
  expect(await passwordOf('Flat 2')).toBe('door-secret-2');
  expect(tab.takeFaults(REFUSED)).toEqual([]);
});

test('a tablet that changes after its preview is shown again, and two clicks import once', async () => {
  const { site, tab, page, count } = await openWith(flats(1), 'Import');
  const tablet = await site.rack.add({ serial: 'MODEL', api: 28 });
  tablet.addNetwork({ name: 'Seen', password: 'typed-in-once' });
  await tab.click('Read its networks');
  const button = page.getByRole('button', { name: /^Import \d change/ });
  await button.waitFor();
  tablet.addNetwork({ name: 'Unseen', password: 'typed-in-later' });
  await button.click();
  await tab.sees('the preview was out of date');
  await tab.sees('Unseen', tab.card('What would change'));
  expect(await count()).toBe(1);

  await button.evaluate((element) => [element.click(), element.click()]);
  await tab.sees('3 networks added');
  expect(tab.takeFaults(REFUSED)).toEqual([]);
});

test('a run opens to the networks that it put on a tablet', async () => {
  const { site, tab, page } = await openWith(flats(2), 'Networks');
  await site.rack.add({ serial: 'T1', api: 28 });
  await site.must('provision', '--all');
  await tab.click('History of Flat 2');
  await tab.dialog.getByRole('link', { name: 'Put on T1' }).click();
  await page.getByText('T1: 2 put on').click();
  await tab.sees('Flat 1', page.getByRole('list', { name: 'Networks put on T1' }));
  await expectAccessible(tab, 'run-writes');
});

test("Edit sends only what was touched, so a colleague's login stays", async () => {
  const login = { security: 'eap', identity: 'old-name', domain: 'example.edu' };
  const { tab, edit, stored } = await openWith([{ ...flats(1)[0], ...login }], 'Networks');
  await tab.click('Edit Flat 1');
  await edit('Flat 1', { identity: 'new-name', password: 'new-secret', groups: ['north'] });
  await tab.dialog.getByLabel('Note').fill('Ring twice');
  await tab.confirm('Save');
  expect(await stored('Flat 1')).toMatchObject({
    identity: 'new-name',
    groups: ['north'],
    note: 'Ring twice',
  });
});

test("a long form's error is in view with the focus; a pasted space is warned of, and corrected", async () => {
  const { tab, page } = await openWith(flats(1), 'Networks');
  await page.setViewportSize({ width: 1024, height: 480 });
  const name = tab.dialog.getByLabel('Network name (SSID)');
  const isInViewWithFocus = (element) => {
    const { left, top } = element.getBoundingClientRect();
    const { activeElement, documentElement } = element.ownerDocument;
    const onTop = documentElement.ownerDocument.elementFromPoint(left + 9, top + 9);
    return activeElement === element && element.contains(onTop);
  };
  const saveAs = async (text: string) => {
    await name.fill(text);
    await tab.dialog.getByLabel('Note').fill('At the bottom of the form');
    await tab.click('Save', tab.dialog);
  };
  await tab.click('Add network');
  await tab.dialog.getByLabel('Password').fill('long-enough');
  await saveAs('x'.repeat(33));
  await until(() => name.evaluate(isInViewWithFocus));

  await saveAs('Flat 1 ');
  await tab.sees('begins or ends with a space', tab.dialog);
  await until(() => tab.dialog.getByRole('alert').evaluate(isInViewWithFocus));
  await tab.confirm('Save anyway');
  await page.getByRole('button', { name: 'Edit Flat 1' }).last().click();
  await saveAs('Flat 2');
  await until(async () => (await tab.networkNames()).join() === 'Flat 1,Flat 2');
  expect(tab.takeFaults(REFUSED)).toEqual([]);
});

test('a search outlives a reload, Shift selects a range, and a first group is warned of', async () => {
  const modern = { ssid: 'Müller', password: 'long-enough', security: 'wpa3' };
  const { tab, page, stored } = await openWith([...flats(12), modern], 'Networks');
  await page.getByLabel('Search networks').fill('flat1');
  await page.reload();
  await until(async () => (await tab.networkNames()).length === 4);
  await page.getByLabel('Select Flat 1', { exact: true }).click();
  await page.getByLabel('Select Flat 11').click({ modifiers: ['Shift'] });
  await tab.click('Groups…');
  await tab.sees('Groups of 3 networks');
  await tab.dialog.getByLabel('Groups', { exact: true }).fill('north');
  await tab.click('Save', tab.dialog);
  await tab.sees('were in no group', tab.dialog);
  expect((await stored('Flat 10')).groups).toEqual([]);
  await tab.confirm('Save anyway');
  expect((await stored('Flat 10')).groups).toEqual(['north']);

  await tab.click('Preview conf');
  await tab.sees('# Left out: "Müller"', tab.dialog);
});
