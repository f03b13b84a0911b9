import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();
const LONG_GROUP = 'postgraduateaccommodationnorthcampus';

async function nameTablets(...rows: string[]) {
  const { site } = setting;
  await site.must('import', site.file('small.csv', SMALL_CSV));
  await site.must(
    'devices',
    'import',
    site.file('t.csv', ['serial,name,groups', ...rows].join('\n')),
  );
}

test('a tablet that is unplugged or waits for a tap goes by its name, comes first and is counted', async () => {
  const { site } = setting;
  await site.rack.add({ serial: 'HA1' });
  await site.rack.add({ serial: 'HA2', state: 'unauthorized' });
  await nameTablets('HA1,Desk,', 'HA2,Locked,', 'HA3,Travelling,');
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;

  await page.getByLabel('Select all').check();
  await tab.click('Provision 3 tablets…');
  await tab.sees('1 tablet will change', dialog);
  const listed = dialog.getByRole('list', { name: 'Tablets' }).locator('strong');
  expect(await listed.allTextContents()).toEqual(['Locked', 'Travelling', 'Desk']);
  await tab.sees('Locked and Travelling cannot be provisioned now', dialog);
  await expectAccessible(tab, 'plan-left-out');
  await tab.confirm('Provision 1 tablet');

  await tab.sees('1 provisioned · 1 needs a tap · 1 not plugged in', tab.dock);
  await tab.sees('Not done: Locked and Travelling', tab.dock);
  expect(await tab.dock.locator('.run-bar').getAttribute('class')).toContain('tone-warn');
  await tab.goTo('Doctor');
  await tab.sees('Locked', page.getByRole('rowheader'));
});

test('Groups… shows what each tablet has and will have, and wipes none unasked', async () => {
  const { site } = setting;
  await nameTablets('HA1,One,north', 'HA2,Two,south');
  const tab = await setting.open((await site.serve()).link);
  const { page, dialog } = tab;
  const cells = (name: string) =>
    dialog
      .getByRole('row')
      .filter({ hasText: new RegExp(`^${name}`) })
      .getByRole('cell')
      .allTextContents();
  const stored = async () =>
    (await site.must('devices', '--json')).json.map(({ groups }) => groups.join(' '));

  await page.getByLabel('Select all').check();
  await tab.click('Groups…');
  await dialog.getByRole('textbox', { name: 'Groups' }).fill('Loan');
  await tab.confirm('Save');
  expect(await stored()).toEqual(['loan north', 'loan south']);

  await tab.click('Groups…');
  await dialog.getByLabel('What to do').selectOption('replace');
  await tab.sees('2 tablets will be in no group, and get every network', dialog);
  expect(await cells('One')).toEqual(['loannorth', 'None']);
  await expectAccessible(tab, 'groups');
  await tab.confirm('Cancel');

  await page.getByRole('link', { name: 'One' }).click();
  await tab.click('Name and groups…');
  await site.must('devices', 'set', 'HA1', '--group', 'east');
  await dialog.getByLabel('Name').fill('First');
  await tab.confirm('Save');
  expect(await stored()).toEqual(['east', 'loan south']);
});

test('the cure for a tablet with no root is a button', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'BARE', api: 30, root: 'none' });
  await site.rack.add({ serial: 'OTHER', api: 30, root: 'none' });
  await site.must('import', site.file('small.csv', SMALL_CSV));
  await site.run('audit');
  const tab = await setting.open((await site.serve()).link);
  await tab.sees('Failed', tab.tile('BARE'));
  await expectAccessible(tab, 'no-root');

  await tab.click('Provision without root…', tab.tile('BARE'));
  await tab.confirm('Provision 1 tablet');

  await tab.sees('In sync', tab.tile('BARE'));
  expect(tablet.holds('Gym', 'ten-more-reps')).toBe(true);

  await tab.page.getByRole('link', { name: 'OTHER' }).click();
  await tab.click('Name and groups…');
  await tab.dialog.getByLabel('Work on it without root').check();
  await tab.confirm('Save');
  await tab.sees('New', tab.card('State'));
});

test('pages follow what others do, and come back after a restart', async () => {
  const { site } = setting;
  await site.must('import', site.file('small.csv', SMALL_CSV));
  const service = await site.serve();
  const tab = await setting.open(service.link);
  const { page } = tab;

  await tab.goTo('Access');
  await page.getByRole('button', { name: 'New token' }).waitFor();
  await site.must('token', 'create', 'Ana');
  await tab.sees('Ana', page.getByRole('table'));

  await page.goto(`${service.url}/#/history/changes`);
  await tab.sees('Ana', page.getByRole('table'));
  await site.must('token', 'revoke', 'Ana');
  await tab.sees(/revoked/i, page.getByRole('table'));

  await service.stop();
  await tab.goTo('Doctor');
  await tab.sees('does not answer');
  await site.serve('--port', String(service.port));
  await page.getByRole('table', { name: 'Checks' }).waitFor();
  await site.rack.add({ serial: 'LATE' });
  await tab.sees('LATE', page.getByRole('table', { name: 'Checks' }));
  expect(tab.takeFaults(/net::ERR_/)).toEqual([]);
});

test('every page is readable on a phone, with a long group name', async () => {
  const { site } = setting;
  await site.rack.add({ serial: 'HA1' });
  await nameTablets(`HA1,Reception desk tablet,${LONG_GROUP}`);
  await site.must('networks', 'set', 'Gym', '--group', LONG_GROUP);
  const { link, url } = await site.serve();
  const tab = await setting.open(link);
  const { page } = tab;
  await page.setViewportSize({ width: 360, height: 740 });
  const faults: string[] = [];
  const look = async (view: string, text: string) => {
    await tab.sees(text);
    faults.push(...(await tab.layoutFaults()).map((fault) => `${view}: ${fault}`));
    const folder = process.env.CONSOLE_PICTURES;
    if (folder) await page.screenshot({ path: `${folder}/phone-${view}.png`, fullPage: true });
  };

  await tab.click('Provision all…');
  await look('plan', '1 tablet will change');
  await tab.confirm('Provision 1 tablet');
  await look('fleet', 'Provision finished');
  await tab.dock.getByRole('link', { name: 'Details' }).click();
  await look('run', 'Reception desk tablet');
  for (const [view, path, text] of [
    ['tablet', 'tablets/HA1', 'As first found'],
    ['networks', 'networks', 'Library'],
    ['import', 'import', 'Choose a file'],
    ['history', 'history', '1 provisioned'],
    ['doctor', 'doctor', 'Reception desk tablet'],
    ['access', 'access', 'New token'],
  ]) {
    await page.goto(`${url}/#/${path}`);
    await look(view, text);
  }
  expect(faults).toEqual([]);
});
