import { execFileSync } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { privateNetwork } from '../support/private-network.js';
import { closeAfterTest } from '../support/site.js';
import { launchChromium } from './support/browser.js';
import { ConsoleTab } from './support/console-tab.js';
import { consoleSetting, expectAccessible } from './support/setting.js';

const setting = consoleSetting();

async function makeToken(tab: ConsoleTab, name: string) {
  await tab.goTo('Access');
  await tab.click('New token…');
  await tab.dialog.getByLabel('Name').fill(name);
  // Both clicks arrive before the page is drawn again.
  await tab.dialog
    .getByRole('button', { name: 'Make token' })
    .evaluate((button) => [button, button].forEach((one) => (one as HTMLElement).click()));
  return tab.dialog.getByLabel('Token', { exact: true }).inputValue({ timeout: 15_000 });
}

async function paste(tab: ConsoleTab, text: string) {
  await tab.page.getByLabel('access token').fill(text);
  await tab.click('Sign in');
}

test('two clicks make one token, and its dialog says that no other computer can get in', async () => {
  const admin = await setting.open((await setting.site.serve()).link);
  expect(await makeToken(admin, 'Ann')).toMatch(/^wft_/);
  await admin.sees('Only this computer can reach wifleet', admin.dialog);
  await expectAccessible(admin);
});

test('the sign-in page says why, and takes a pasted link to the page that was asked for', async () => {
  const { site } = setting;
  const { url, link } = await site.serve();
  const token = (await site.must('token', 'create', 'Ann')).stdout.trim();
  const tab = await setting.open(`${url}/history`);
  tab.page.setDefaultTimeout(20_000);
  await paste(tab, link);
  await tab.page.getByRole('heading', { name: 'History', level: 1 }).waitFor();
  await site.must('token', 'sign-out');
  await tab.sees('An admin signed everybody out');

  await paste(tab, token);
  await tab.goTo('Fleet');
  await site.must('token', 'revoke', 'Ann');
  await tab.sees('Your token was revoked');
  await tab.page.reload();
  await tab.sees('Your token was revoked');
  await expectAccessible(tab);

  for (let n = 0; n < 10; n++) await fetch(link, { redirect: 'manual' });
  await tab.page.goto(link);
  await tab.sees('Too many failed sign-ins');
  expect(tab.takeFaults(/status of 401/)).toEqual([]);
});

test('a colleague on another computer signs in over TLS, at the address that the dialog gave', async () => {
  const { site } = setting;
  const [desk, laptop] = await privateNetwork();
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(site.folder, name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=fleet.test'.split(' ');
  execFileSync('openssl', [...request, '-out', cert, '-keyout', key], { stdio: 'ignore' });
  site.launcher = [...desk.enter, process.execPath];
  await site.must('networks', 'set', 'Lobby', '--security', 'open');
  const { url, link } = await site.serve(
    ...['--host', '0.0.0.0', '--allow-host', 'fleet.test', '--tls-cert', cert, '--tls-key', key],
  );
  const { publicKey } = new X509Certificate(readFileSync(cert));
  const pin = createHash('sha256').update(publicKey.export({ type: 'spki', format: 'der' }));
  const trust = `--ignore-certificate-errors-spki-list=${pin.digest('base64')}`;
  const browserOn = async ({ enter }: typeof desk) =>
    closeAfterTest(
      await launchChromium({
        through: { enter, script: join(site.folder, 'chromium') },
        args: [
          trust,
          `--host-resolver-rules=MAP fleet.test ${desk.address}, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
        ],
      }),
    );

  const admin = await ConsoleTab.open(
    await browserOn(desk),
    link.replace('fleet.test', '127.0.0.1'),
  );
  const token = await makeToken(admin, "O'Brien");
  const address = await admin.dialog.getByLabel('Address').inputValue();
  expect(address).toBe(url);

  const colleague = await ConsoleTab.open(await browserOn(laptop), address);
  await paste(colleague, token);
  await colleague.goTo('Networks');
  await colleague.sees('Lobby');
  expect(await colleague.page.context().cookies()).toMatchObject([
    { secure: true, httpOnly: true },
  ]);
  await site.must('networks', 'set', 'Annex', '--security', 'open');
  await colleague.sees('Annex');

  await admin.page.keyboard.press('Escape');
  await admin.click('Revoke…');
  await admin.confirm('Revoke');
  await colleague.sees('Your token was revoked');
  expect(admin.takeFaults()).toEqual([]);
  expect(colleague.takeFaults(/status of 401/)).toEqual([]);
});
