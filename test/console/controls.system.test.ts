import { expect, test } from '@jest/globals';
import type { Locator, Route } from 'playwright-core';
import { until } from '../support/wifleet.js';
import { consoleSetting, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

/** Both clicks arrive before the page is drawn again, as in a slow browser. */
function clickTwice(button: Locator) {
  return button.evaluate((element: HTMLElement) => {
    element.click();
    element.click();
  });
}

test('two clicks at once are one action, and a refused form shows its error', async () => {
  const { site } = setting;
  await site.rack.add({ serial: 'ONLY' });
  await site.must('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  const started: string[] = [];
  page.on('request', (request) => {
    if (request.method() !== 'POST' || !request.url().endsWith('/api/runs')) return;
    const { kind, dryRun, strict } = request.postDataJSON();
    if (!dryRun) started.push(strict ? 'strict' : kind);
  });
  await tab.sees('Android 7', tab.tile('ONLY'));

  await tab.click('Provision all…');
  await clickTwice(dialog.getByRole('button', { name: 'Provision 1 tablet' }));
  await tab.sees('Provision finished', tab.dock);
  await tab.click('Strict audit…');
  await clickTwice(dialog.getByRole('button', { name: 'Audit 1 tablet' }));
  await tab.sees('1 drifted', tab.dock);
  // Here the service has answered the first click before the second arrives.
  await page.getByRole('button', { name: 'Audit all' }).hover();
  await page.mouse.down();
  await page.mouse.up();
  await tab.sees('1 in sync', tab.dock);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });

  await tab.goTo('Networks');
  await page.setViewportSize({ width: 1024, height: 420 });
  await tab.click('Add network');
  expect(started).toEqual(['provision', 'strict', 'audit']);

  const name = dialog.getByRole('textbox').first();
  await name.fill('A name that is longer than any SSID may be');
  await dialog.getByLabel('Password', { exact: true }).fill('long-enough');
  await dialog.getByLabel('Note').fill('At the bottom of the form');
  await dialog.locator('[type=submit]').click();
  await name.and(page.locator('[aria-invalid=true]:focus')).waitFor();
  const error = (await dialog.getByRole('alert').boundingBox())!;
  const body = (await dialog.locator('.dialog-body').boundingBox())!;
  expect(error.y).toBeGreaterThan(body.y);
  expect(error.y + error.height).toBeLessThan(body.y + body.height);
  expect(tab.takeFaults(/status of 400/)).toEqual([]);
});

test('the networks stay true through a slow or lost reply, and changes from elsewhere', async () => {
  const { site } = setting;
  await site.must('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  await tab.goTo('Networks');
  await tab.click('Add network');
  await dialog.getByLabel('Network name').fill('Gym ');
  await dialog.getByLabel('Password', { exact: true }).fill('long-enough');
  await tab.click('Save');
  await tab.sees('Not saved yet');
  const held = new Promise<Route>((resolve) => void page.route('**/api/networks', resolve));
  await tab.click('Save anyway');
  const route = await held;
  await dialog.getByRole('button', { name: 'Cancel' }).waitFor({ state: 'detached' });
  await route.fetch({ headers: await route.request().allHeaders() });
  await route.abort();
  await tab.sees('it may have been made', dialog);
  expect(await page.getByText('Not saved yet').count()).toBe(0);
  await tab.confirm('Cancel');
  await page.getByRole('rowheader').getByTitle('A space that is part of the name').waitFor();

  await tab.click('Select all 3');
  await tab.sees('3 selected');
  await tab.click('Show the password of Library');
  await tab.sees('quiet-please');
  await site.must('import', site.file('b.csv', SMALL_CSV.replace('quiet', 'hush')), '--replace');
  await page.getByText('quiet-please').waitFor({ state: 'detached', timeout: 20_000 });
  await tab.sees('2 selected');

  await page.evaluate("sessionStorage.setItem('followed-runs', '0123456789ab')");
  await page.reload();
  await until(() => page.evaluate("sessionStorage.getItem('followed-runs') === ''"));
  expect(tab.takeFaults(/net::ERR_FAILED|status of 404/)).toEqual([]);
});

test('a search ignores accents and spaces and is in the address, and shift-click selects a range', async () => {
  const { site } = setting;
  const names = ['Flat 127', 'Flat 128', 'Flat 129', 'Flat 130', 'Frau Müller'];
  const rows = names.map((name, at) => `HA${at},${name}`);
  await site.must('devices', 'import', site.file('t.csv', ['serial,name', ...rows].join('\n')));
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  const shown = () => page.locator('.tile a').allTextContents();
  const selected = () => page.locator('.tile:has(:checked) a').allTextContents();

  await page.getByLabel('Select Flat 130').click();
  await page.getByLabel('Select Flat 128').click({ modifiers: ['Shift'] });
  expect(await selected()).toEqual(['Flat 128', 'Flat 129', 'Flat 130']);
  await page.getByLabel('Select Flat 129').click({ modifiers: ['Shift'] });
  expect(await selected()).toEqual(['Flat 130']);

  await page.getByLabel('Search tablets').fill('Flat127');
  expect(await shown()).toEqual(['Flat 127']);
  await page.getByLabel('Search tablets').fill('muller');
  await page.reload();
  await tab.tile('Frau Müller').waitFor();
  expect(await shown()).toEqual(['Frau Müller']);

  await page.getByRole('link', { name: 'Frau Müller' }).click();
  await page.getByRole('main').getByRole('link', { name: 'Fleet' }).click();
  expect(await page.getByLabel('Search tablets').inputValue()).toBe('muller');
});
