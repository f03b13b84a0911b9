import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { NO_ADB, serveAdbZip } from '../support/adb-zip.js';
import { closeAfterTest, newSite } from '../support/site.js';
import { until } from '../support/wifleet.js';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('with no terminal: adb, a first tablet, the key, watch, the log, a restore, and Quit', async () => {
  const { site } = setting;
  const calls = site.file('adb-calls', '');
  const adb = `#!/bin/sh\necho "$@" >> '${calls}'\n`;
  const standIn = closeAfterTest(await serveAdbZip({ 'platform-tools/adb': adb }));
  Object.assign(site.env, NO_ADB, standIn.env);
  await site.must('import', site.file('a.csv', SMALL_CSV));
  await site.rack.stopServer();
  const { url, program } = await site.serve();
  const tab = await setting.open(url);
  const { page } = tab;
  // The strict cookie must work although the browser comes from a file.
  site.env.BROWSER = '/usr/bin/true';
  await site.must('open', '--port', '0');
  const signInPage = readdirSync(site.inHome('service')).find((name) => name.endsWith('.html'));
  await page.goto(pathToFileURL(site.inHome(`service/${signInPage}`)).href, {
    waitUntil: 'commit',
  });
  const download = async (button: string) => {
    const started = page.waitForEvent('download');
    await tab.click(button);
    return readFileSync(await (await started).path(), 'utf8');
  };

  await tab.sees('First, get adb');
  expect(await page.getByRole('button', { name: 'Download adb' }).isDisabled()).toBe(true);
  await page.getByLabel('accept Google’s terms').check();
  standIn.answer.status = 403;
  await tab.click('Download adb');
  await tab.sees('behind a proxy. Download');
  await expectAccessible(tab, 'get-adb');
  const chooser = page.waitForEvent('filechooser');
  await tab.click('Choose the zip file');
  await (await chooser).setFiles(site.file('adb.zip', standIn.zip));
  await until(() => readFileSync(calls, 'utf8').includes('start-server'));
  await site.rack.startServer();

  await tab.sees('No tablet is seen yet');
  await expectAccessible(tab, 'no-tablet');
  for (const [options, advice] of [
    [{ state: 'unauthorized' }, 'The tablet is waiting for Allow'],
    [{ api: 25, root: 'none' }, 'wifleet needs root to change'],
    [{ api: 30, root: 'none' }, 'Provision it without root…'],
  ] as const) {
    const tablet = await site.rack.add(options);
    await tab.sees(advice);
    tablet.unplug();
    await tab.sees('No tablet is seen yet');
  }
  const tablet = await site.rack.add({ api: 25 });
  await tab.sees('The tablet is ready');
  await expectAccessible(tab, 'tablet-ready');
  await tab.click('Provision this tablet…');
  await tab.confirm('Provision 1 tablet');
  await tab.sees('1 provisioned', tab.dock);
  expect(tablet.holds('Library', 'quiet-please')).toBe(true);

  await tab.click('Save the key…');
  expect(await download('Download the key')).toBe(readFileSync(site.inHome('wifleet.key'), 'utf8'));
  await tab.confirm('It is in a safe place');
  expect(await page.getByText('Save a copy of the key').count()).toBe(0);

  await tab.goTo('Settings');
  await tab.click('Start a new log');
  await page.getByLabel('When a tablet is plugged in').selectOption('fix');
  await tab.click('Save');
  await tab.sees('Watch is on.');
  await tab.card('Watch').and(page.locator(':focus')).waitFor();
  expect(await download('Download the log')).toContain('"name":"started"');
  await expectAccessible(tab, 'settings');
  await tab.goTo('Fleet');
  await page.getByRole('link', { name: tablet.serial, exact: true }).click();
  await tab.click('Roll back…');
  await tab.sees('turn watch off on the Settings page', tab.dialog);
  await tab.confirm('Cancel');
  await tab.goTo('Settings');

  const old = await newSite();
  await old.must('import', old.file('b.csv', 'ssid,password\nAnnex,from-the-old-pc\n'));
  await old.must('database', 'backup', old.inHome('backup.db'));
  await tab.click('Restore a backup…');
  await tab.sees('This replaces your 2 networks');
  await page.getByLabel('Backup file').setInputFiles(old.inHome('backup.db'));
  await tab.click('Restore', tab.dialog);
  await tab.sees('made with another key', tab.dialog);
  await expectAccessible(tab, 'restore');
  await page.getByLabel('Key file').setInputFiles(old.inHome('wifleet.key'));
  await tab.confirm('Restore');
  await tab.sees('Restored 1 network and 0 tablets');
  await tab.dock.getByText('1 provisioned').waitFor({ state: 'detached' });
  await tab.sees(/^Off$/, tab.card('Watch'));
  await tab.goTo('Networks');
  await tab.sees('Annex');

  await tab.goTo('Settings');
  await tab.click('Quit wifleet…');
  await tab.confirm('Quit');
  await tab.sees('wifleet is closing');
  expect((await program.done).code).toBe(0);
  expect(await page.context().cookies()).toEqual([]);
  // The file above, the refused download and restore, the run that the restore took, and requests
  // that met the restore or the end.
  expect(tab.takeFaults(/status of (401|404|409|503)|net::ERR_|^request: file:/)).toEqual([]);
}, 240_000);
