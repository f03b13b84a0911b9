import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, holdAtPush, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

async function openWithNetworks(...serveOptions: string[]) {
  const { site } = setting;
  await site.run('import', site.file('small.csv', SMALL_CSV));
  const service = await site.serve(...serveOptions);
  return { service, tab: await setting.open(service.link) };
}

test('a run outlives a reload, can be cancelled, and its leftovers retried', async () => {
  const { rack } = setting.site;
  const first = await rack.add({ serial: 'FIRST' });
  const second = await rack.add({ serial: 'SECOND', api: 30 });
  const { tab } = await openWithNetworks();
  await tab.sees('Android 11');
  await tab.click('Provision all…');
  await tab.sees('2 tablets will change');
  const release = holdAtPush(first);
  second.faults.hang = true;
  await tab.confirm('Provision 2 tablets');
  await tab.sees('Sending', tab.tile('FIRST'));

  await tab.page.reload();
  await tab.sees(/\d+% sent · \d+ kB\/s/, tab.tile('FIRST'));
  await tab.sees('Provisioning 2 tablets', tab.dock);
  await expectAccessible(tab);
  await tab.click('Cancel run');
  await tab.sees('Cancelled', tab.tile('SECOND'));
  release();
  await tab.sees('1 provisioned · 1 cancelled', tab.dock);
  expect(first.holds('Gym', 'ten-more-reps')).toBe(true);
  expect(second.holds('Gym', 'ten-more-reps')).toBe(false);

  await tab.page.getByRole('button', { name: '0 Failed' }).waitFor();

  second.faults.hang = false;
  await tab.click('Retry 1 tablet');
  await tab.confirm('Provision 1 tablet');
  await tab.sees('Provision finished', tab.dock);
  expect(second.holds('Gym', 'ten-more-reps')).toBe(true);
});

test('it says what needs a tap, and outlives restarts of adb and of the service', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'LOCKED', state: 'unauthorized' });
  const { tab, service } = await openWithNetworks();
  await tab.sees('Needs a tap', tab.tile('LOCKED'));
  await tab.sees('tap Allow', tab.tile('LOCKED'));
  await tab.click('Provision all…');
  await tab.sees('LOCKED cannot be provisioned now');
  expect(await tab.dialog.getByRole('button', { name: 'Provision' }).isDisabled()).toBe(true);
  await tab.confirm('Cancel');

  await site.rack.stopServer();
  await tab.sees('adb is not installed. Get it with', tab.page.getByRole('alert'));
  await site.rack.startServer();
  await tab.page.getByRole('alert').waitFor({ state: 'detached' });

  await service.stop();
  await tab.sees('Reconnecting to wifleet');
  await tab.goTo('History');
  await tab.sees('Could not load the runs');
  await expectAccessible(tab);
  await site.serve('--port', String(service.port));
  await tab.sees('Plan', tab.page.getByRole('table'));
  await tab.sees('1 needs a tap', tab.page.getByRole('table'));
  expect(await tab.page.getByText('Reconnecting').count()).toBe(0);
  await tab.goTo('Fleet');
  tablet.setState('device');
  await tab.sees('New', tab.tile('LOCKED'));
  expect(tab.takeFaults(/net::ERR_/)).toEqual([]);
});

test('the watcher updates tiles quietly, and a tablet is named, pruned and forgotten', async () => {
  const tablet = await setting.site.rack.add({ serial: 'CART1' });
  tablet.addNetwork({ name: 'Cafe', password: 'flat-white' });
  const { tab } = await openWithNetworks('--watch');
  const { page } = tab;
  await page.getByLabel('Select CART1').check();
  await tab.click('Groups…');
  await tab.dialog.getByRole('textbox', { name: 'Groups' }).fill('Science');
  await expectAccessible(tab);
  await tab.confirm('Save');
  await tab.sees('science', tab.tile('CART1'));

  await tab.click('Provision 1 tablet…');
  await tab.dialog.getByText('Options').click();
  await tab.dialog.getByLabel('Remove all other networks').check();
  await tab.sees(`${tablet.loaded.length} saved networks will be deleted`);
  await tab.confirm('Provision 1 tablet');
  await tab.click('Dismiss');
  expect(tablet.loaded.map(({ name }) => name).sort()).toEqual(['Gym', 'Library']);

  await page.evaluate(`window.dockChanges = 0;
    new MutationObserver(() => dockChanges++).observe(document.querySelector('aside'), { childList: true })`);
  tablet.forgetNetwork('Gym');
  await tab.sees('Drifted', tab.tile('CART1'));
  expect(await page.evaluate('dockChanges')).toBe(0);

  await page.getByRole('link', { name: 'CART1' }).click();
  await tab.click('Name and groups…');
  await tab.dialog.getByLabel('Name').fill('Lab 1');
  await expectAccessible(tab);
  await tab.confirm('Save');
  await page.getByRole('heading', { name: 'Lab 1' }).waitFor();
  tablet.unplug();
  await tab.sees('Not plugged in');
  await tab.click('Forget this tablet…');
  await expectAccessible(tab);
  await tab.click('Forget', tab.dialog);
  await tab.sees('0 tablets, 0 plugged in');
});
