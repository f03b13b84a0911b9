import { expect, test } from '@jest/globals';
import { flats, namesOn, toCsv } from '../support/networks.js';
import { consoleSetting } from './support/setting.js';

const setting = consoleSetting();

async function openRetired() {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'OLD' });
  await site.must('import', site.file('flats.csv', toCsv(flats(2))));
  await site.must('provision', '--all');
  await site.must('devices', 'retire', 'OLD');
  const tab = await setting.open((await site.serve()).link);
  await tab.page.getByRole('link', { name: 'OLD', exact: true }).click();
  await tab.sees('Retired', tab.card('State'));
  return { tab, tablet };
}

test('a retired tablet that has a listed network again says so, and is retired again', async () => {
  const { tab, tablet } = await openRetired();
  tablet.addNetwork({ name: 'Flat 1', password: 'door-secret-1' });
  expect((await setting.site.run('audit')).code).toBe(2);

  await tab.sees('It holds 1 of your networks again', tab.card('State'));
  await tab.sees('Not for this tablet', tab.page.getByRole('row', { name: 'Flat 1' }));
  await tab.goTo('Fleet');
  await tab.sees('"OLD" is retired, but holds 1 of your networks: "Flat 1"', tab.card('Needs you'));
  expect((await setting.site.must('devices', 'export')).stdout).toMatch(/,retired,yes,/);
  await tab.page.getByRole('link', { name: 'OLD', exact: true }).click();
  await tab.click('Retire…');
  await tab.confirm('Retire 1 tablet');

  await tab.sees('It held none of your networks', tab.card('Findings'));
  expect(namesOn(tablet)).toEqual(['Home']);
  await setting.site.must('status');
});

test('a retired tablet offers no rollback, and once reinstated is not shown as complete', async () => {
  const { tab } = await openRetired();
  const rollBack = tab.page.getByRole('button', { name: 'Roll back…' }).first();
  expect(await rollBack.isDisabled()).toBe(true);

  await tab.click('Reinstate…');
  await tab.confirm('Reinstate');

  await tab.sees('2 networks', tab.card('What it lacks'));
  expect(await tab.page.getByText(/No differences|Never|not been provisioned/).count()).toBe(0);
  expect(await rollBack.isDisabled()).toBe(false);
});

test('a retirement that is refused for its old plan leaves the tablet in sync', async () => {
  const { tab } = await openRetired();
  await tab.click('Reinstate…');
  await tab.confirm('Reinstate');
  await tab.click('Retire…');
  await tab.sees('0 saved networks will be deleted', tab.dialog);
  await setting.site.must('provision', '--all');

  await tab.confirm('Retire 1 tablet');

  await tab.sees('1 changed since the plan', tab.dock);
  const { json } = await setting.site.must('devices', 'show', 'OLD', '--json');
  expect(json).toMatchObject({ state: 'in-sync', lacks: [], driftCount: 0 });
});

test('a network that has left the list no longer counts against a retired tablet', async () => {
  const { tab, tablet } = await openRetired();
  tablet.addNetwork({ name: 'Flat 1', password: 'door-secret-1' });
  await tab.click('Audit');
  await tab.sees('It holds 1 of your networks again', tab.card('State'));

  await setting.site.must('networks', 'remove', 'Flat 1');

  expect((await setting.site.run('status', '--json')).json.problems).toEqual([]);
  await tab.click('Reinstate…');
  await tab.confirm('Reinstate');
  await tab.sees('from the last time it was read', tab.card('Findings'));
});
