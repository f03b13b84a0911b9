import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { eapConfig, eapMethod, windowsPersonal } from '../formats/profile-writers.js';
import { makeCa } from '../support/make-ca.js';
import { consoleSetting, expectAccessible } from './support/setting.js';

const setting = consoleSetting();

test('several dropped files make one import, with an encoding, a login and a CA', async () => {
  const { site } = setting;
  const tab = await setting.open((await site.serve()).link);
  const { page } = tab;
  await tab.goTo('Import');
  const files = Object.entries({
    'office.xml': windowsPersonal({ name: 'Office', password: 'hunter-one', hidden: true }),
    'list.csv': iconv.encode('ssid,password\n图书馆,hunter-two\n', 'gbk'),
    'campus.eap-config': eapConfig(
      eapMethod(25, '', '<CA>AAAA</CA><ServerID>example.edu</ServerID>'),
    ),
  }).map(([name, content]) => [name, [...Buffer.from(content)]]);
  const dataTransfer = await page.evaluateHandle(`(() => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of ${JSON.stringify(files)})
      transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  })()`);
  await page.getByText('Drop your list').dispatchEvent('drop', { dataTransfer });

  await tab.sees(/^list.csv: .*choose its encoding/, tab.card('1 error'));
  await tab.sees(/^campus.eap-config: .*no login/);
  expect(await page.getByRole('button', { name: 'Import 1 change' }).isDisabled()).toBe(true);
  await expectAccessible(tab, 'import-files');
  await page.getByLabel('Encoding').selectOption('gbk');
  await tab.sees('图书馆', tab.card('What would change'));
  const enterprise = tab.card('Enterprise networks');
  await enterprise.getByLabel('Identity').fill('cart@example.edu');
  await enterprise.getByLabel('Password').fill('hunter-login');
  await tab.chooseFile(site.file('ca.pem', makeCa('Campus CA').pem));
  await tab.click('Import 3 changes');
  await tab.sees('Imported office.xml and 2 more files');

  expect((await site.run('networks', 'list', '--json', '--show-secrets')).json).toMatchObject([
    { ssid: 'eduroam', password: 'hunter-login', ca: { subject: 'Campus CA' } },
    { ssid: 'Office', password: 'hunter-one', hidden: true },
    { ssid: '图书馆', password: 'hunter-two' },
  ]);
  await tab.click('Undo…');
  await tab.confirm('Undo import');
  expect((await site.run('networks', 'list', '--json')).json).toEqual([]);
});
