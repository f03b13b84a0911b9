import { expect, test } from '@jest/globals';
import { consoleSetting, expectAccessible, SMALL_CSV } from './support/setting.js';

const setting = consoleSetting();

test('a viewer signs in with a token, sees markup as text, and gets no controls', async () => {
  const { site } = setting;
  const [ssid, note, model] = [
    '<img src=x onerror=alert(1)>',
    '<script>alert(2)</script>',
    '<i>Tab</i>',
  ];
  const tablet = await site.rack.add({ serial: 'SEEN', model });
  await site.run(
    'import',
    site.file('odd.csv', `ssid,password,note\n${ssid},top-secret-1,${note}`),
  );
  await site.run('provision', '--all');
  tablet.forgetNetwork(ssid);
  await site.run('audit');
  const token = (await site.run('token', 'create', 'helpdesk', '--role', 'viewer')).stdout.trim();
  const service = await site.serve();
  await fetch(service.link, { redirect: 'manual' });

  const tab = await setting.open(service.link);
  const { page } = tab;
  await tab.sees('That link no longer works');
  await page.getByLabel('access token').fill('wrong');
  await tab.click('Sign in');
  await tab.sees('That token is unknown or revoked');
  await expectAccessible(tab);
  await page.getByLabel('access token').fill(token);
  await tab.click('Sign in');

  const expectOnlyToLook = async (text: string) => {
    await tab.sees(text, page.getByRole('main'));
    expect(await page.locator('main :is(img, script, i, [type=checkbox])').count()).toBe(0);
    const name =
      /provision|audit|retry|roll back|forget|name and|add|edit|remove|password|export|undo|choose/i;
    expect(await page.getByRole('button', { name }).allTextContents()).toEqual([]);
    expect(await page.content()).not.toContain('top-secret-1');
  };
  await expectOnlyToLook(model);
  await page.getByRole('link', { name: 'SEEN' }).click();
  await tab.sees('As first found');
  await expectOnlyToLook(ssid);
  await tab.goTo('Networks');
  await expectOnlyToLook(note);
  await tab.click('Preview conf');
  await tab.sees('network={', tab.dialog);
  await expectOnlyToLook(ssid);
  await expectAccessible(tab);
  await tab.confirm('Close');
  await tab.goTo('History');
  await tab.goTo('Other activity');
  await expectOnlyToLook('Imported odd.csv');
  await page.goto(`${service.url}/#/import`);
  await expectOnlyToLook('Only an admin can import');

  await site.run('token', 'revoke', 'helpdesk');
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect(tab.takeFaults(/status of 401/)).toEqual([]);
});

test('the keyboard alone adds a network, provisions a tablet and signs out', async () => {
  const { site } = setting;
  const tablet = await site.rack.add({ serial: 'TYPED' });
  await site.run('import', site.file('small.csv', SMALL_CSV));
  const tab = await setting.open((await site.serve()).link);
  const { keyboard } = tab.page;
  const focused = () =>
    tab.page.evaluate<string>(
      'document.activeElement.ariaLabel ?? document.activeElement.innerText',
    );
  const tabTo = async (name: string, key = 'Enter') => {
    for (let presses = 0; (await focused()) !== name; presses++) {
      if (presses > 60) throw new Error(`Tab never reaches "${name}"`);
      await keyboard.press('Tab');
    }
    await keyboard.press(key);
  };

  await tab.sees('TYPED');
  await tabTo('Networks');
  await tab.sees('Library');
  await tabTo('Add network');
  await tab.dialog.getByLabel('Security').selectOption('Enterprise');
  await expectAccessible(tab);
  await keyboard.press('Escape');
  await tab.dialog.waitFor({ state: 'detached' });
  expect(await focused()).toBe('Add network');

  await keyboard.press('Enter');
  await keyboard.type('Pool');
  for (let presses = 0; presses < 4; presses++) await keyboard.press('Tab');
  await keyboard.type('no-running\n');
  await tab.sees('Saved “Pool”');

  await tabTo('Fleet');
  await tab.sees('TYPED');
  await tabTo('Select TYPED', 'Space');
  await tabTo('Provision 1 tablet…');
  await tab.sees('1 tablet will change');
  await tabTo('Provision 1 tablet');
  await tab.sees('1 provisioned', tab.dock);
  expect(tablet.holds('Pool', 'no-running')).toBe(true);

  await tabTo('Sign out');
  await tab.page.getByRole('heading', { name: 'Sign in' }).waitFor();
  await tab.page.reload();
  await tab.page.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect(tab.takeFaults(/status of 401/)).toEqual([]);
});
