import { expect, test } from '@jest/globals';
import { inDays, makeCa } from '../support/make-ca.js';
import { consoleSetting, expectAccessible, holdAtPush, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('the plan leads with what changes, and audits fold a tablet’s own networks away', async () => {
  const { site } = setting;
  const first = await site.rack.add({ serial: 'FIRST', model: 'Samsung Galaxy Tab Active4 Pro' });
  const second = await site.rack.add({ serial: 'SECOND', api: 27 });
  await site.rack.add({ serial: 'THIRD' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  await site.run('provision', '--all');
  second.forgetNetwork('Gym');
  first.addNetwork({ name: 'Cafe', password: 'flat-white' });
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  await page.setViewportSize({ width: 1366, height: 768 });
  const model = tab.tile('FIRST').getByText('Samsung Galaxy Tab Active4 Pro');
  expect(await model.evaluate((span) => span.scrollWidth <= span.clientWidth)).toBe(true);

  await tab.click('Provision all…');
  await tab.sees('Android restarts on 1 tablet', dialog);
  expect(await dialog.getByRole('listitem').locator('strong').allTextContents()).toEqual([
    'SECOND',
  ]);
  expect(await dialog.getByLabel('Remove all other networks').isVisible()).toBe(false);
  await expectAccessible(tab, 'plan');
  await tab.click('2 tablets already in sync');
  await tab.sees('THIRD', dialog);
  await tab.confirm('Provision 1 tablet');
  await tab.sees(/^1 provisioned$/, tab.dock);
  expect(second.holds('Gym', 'ten-more-reps')).toBe(true);

  await page.getByRole('link', { name: 'FIRST' }).click();
  await tab.click('Audit');
  await tab.sees('Audit finished', tab.dock);
  await tab.sees('No differences');
  expect(await page.getByText('Cafe').count()).toBe(0);
  await expectAccessible(tab, 'tablet');
  await tab.click(/networks of its own, left alone/);
  await tab.sees('Cafe');

  await tab.click('Strict audit…');
  await expectAccessible(tab, 'strict-audit');
  await tab.confirm('Audit 1 tablet');
  await tab.sees('1 drifted', tab.dock);
  await tab.sees('Cafe', page.getByRole('table', { name: 'Findings' }));
});

test('a new tablet that needs no change is still enrolled', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'READY' });
  tablet.addNetwork({ name: 'Gym', password: 'ten-more-reps' });
  await site.run('import', site.file('gym.csv', 'ssid,password\nGym,ten-more-reps\n'));
  const tab = await setting.open((await site.serve()).link);
  await tab.sees('Android 7', tab.tile('READY'));

  await tab.click('Provision all…');
  await tab.confirm('Record 1 tablet as provisioned');
  await tab.sees('1 already in sync', tab.dock);
  await tab.page.getByText('Get started').waitFor({ state: 'detached' });

  await tab.click('Provision all…');
  await tab.sees('Nothing to change');
  expect(await tab.dialog.getByRole('button', { name: 'Provision' }).isDisabled()).toBe(true);
});

test('a run from the command line shows its live steps', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'ELSEWHERE' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  await tab.sees('New', tab.tile('ELSEWHERE'));

  const release = holdAtPush(tablet);
  const provision = site.run('provision', '--all');
  await tab.sees('Sending', tab.tile('ELSEWHERE'));
  await tab.sees('Provisioning 1 tablet', tab.dock);
  release();

  expect((await provision).code).toBe(0);
  await tab.sees('1 provisioned', tab.dock);
  await tab.sees('In sync', tab.tile('ELSEWHERE'));
});

test('a repair by a separate watch shows its live steps', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'WATCHED' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  await tab.sees('New', tab.tile('WATCHED'));

  const release = holdAtPush(tablet);
  site.start(['watch', '--enrol']);
  await tab.sees('Sending', tab.tile('WATCHED'));
  release();

  await tab.sees('In sync', tab.tile('WATCHED'));
});

test('a change needs no restart or root, and the plan warns of a CA that expires', async () => {
  const { site } = setting;
  await site.rack.add({ serial: 'ROOTED', api: 33 });
  const bare = await site.rack.add({ serial: 'BARE', api: 30, root: 'none' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  await tab.sees('Android 11', tab.tile('BARE'));

  await tab.click('Provision all…');
  await tab.sees('BARE cannot be provisioned now');
  await dialog.getByText('Options').click();
  await dialog.getByLabel('Always replace the Wi-Fi store').check();
  await tab.sees('Android restarts on 1 tablet');
  await dialog.getByLabel('Always replace the Wi-Fi store').uncheck();
  await tab.click('Plan without root');
  await tab.sees('2 tablets will change');
  await tab.sees('Nothing restarts. Only tablets with root are backed up first.');
  await expectAccessible(tab, 'plan-live');
  await tab.confirm('Provision 2 tablets');
  await tab.sees('2 provisioned · no restart', tab.dock);
  expect(bare.holds('Gym', 'ten-more-reps')).toBe(true);
  await tab.sees('No root', tab.tile('BARE'));

  await page.getByRole('link', { name: 'BARE' }).click();
  await tab.sees('This tablet is worked on without root');
  expect(await page.getByRole('button', { name: 'Roll back' }).count()).toBe(0);
  await expectAccessible(tab, 'without-root');

  const ca = makeCa('Campus CA', inDays(10));
  const staff = `Staff,eap,peap,tablet,staff-secret,radius.example.org,"${ca.pem}"`;
  await site.run(
    'import',
    site.file('eap.csv', `ssid,security,eap,identity,password,domain,ca_cert\n${staff}\n`),
  );
  await tab.goTo('Fleet');
  await tab.sees('1 CA certificate must be replaced');
  await expectAccessible(tab, 'ca-notice');
  await tab.click('Provision all…');
  await tab.sees(`expires on ${ca.day}`, dialog.getByRole('list', { name: 'Warnings' }));
  await expectAccessible(tab, 'plan-warning');
}, 240_000);
