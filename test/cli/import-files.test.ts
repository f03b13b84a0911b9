import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { eapConfig, eapMethod, windowsPersonal } from '../formats/profile-writers.js';
import { serveApi } from '../support/api.js';
import { makeCa } from '../support/make-ca.js';
import { newSite } from '../support/site.js';

const profile = (name: string) => windowsPersonal({ name, password: 'hunter-one', hidden: false });
const GBK = iconv.encode('ssid,security\n图书馆,open\n', 'gbk');
const EDUROAM = eapConfig(eapMethod(25, '', '<CA>AAAA</CA><ServerID>example.edu</ServerID>'));

test('a folder and a file make one import, all or nothing, with one undo', async () => {
  const site = await newSite();
  const list = site.file('list.csv', GBK);
  const folder = join(dirname(list), 'profiles');
  mkdirSync(folder);
  site.file('profiles/desktop.ini', '[.ShellClassInfo]');
  for (const name of ['A', 'B']) site.file(`profiles/${name}.xml`, profile(name));

  const refused = await site.run('import', folder, list);
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^list.csv: .*--encoding/),
  });
  const done = await site.run('import', join(folder, '*.XML'), list, '--encoding', 'gbk', '--json');
  expect(done.json).toMatchObject({ format: 'mixed', added: 3 });
  expect((await site.run('import', '--undo', '--json')).json).toMatchObject({
    summary: expect.stringContaining('A.xml and 2 more files'),
    removed: 3,
  });
});

test('an EAP profile exits with 1 until it is given its login and its CA', async () => {
  const site = await newSite();
  const file = site.file('eduroam.eap-config', EDUROAM);
  const refused = await site.run('import', file);
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--ca-file[^]*IMPORT_EMPTY.*--identity/),
  });

  const flags = ['--identity', 'cart', '--ca-file', site.file('ca.der', makeCa('Campus CA').der)];
  await site.start(['import', file, ...flags], { input: 'hunter-login\r\n' }).done;
  expect((await site.run('networks', 'list', '--json', '--show-secrets')).json).toMatchObject([
    {
      ssid: 'eduroam',
      password: 'hunter-login',
      identity: 'cart',
      ca: { subject: 'Campus CA' },
    },
  ]);
});

test('a form carries several files and a login, and no other field', async () => {
  const { api } = await serveApi(await newSite());
  const form = () =>
    api
      .post('/api/imports?encoding=gbk')
      .attach('file', Buffer.from(EDUROAM), 'édu.eap-config')
      .attach('file', GBK, 'list.csv')
      .field({ identity: 'cart', password: 'hunter-login' });
  await form().field('replace', 'true').expect(400);
  const preview = await form().query({ dryRun: true }).expect(200);
  expect(preview.body).toMatchObject({
    added: 1,
    warnings: [{ file: 'édu.eap-config', column: 'ca_cert' }],
  });
  const { body } = await form().field('caCert', makeCa('Campus CA').pem).expect(200);
  expect(body).toMatchObject({
    changes: [{ ssid: 'eduroam' }, { ssid: '图书馆' }],
    warnings: [{ message: 'The login that was given goes to "eduroam" (example.edu).' }],
  });
  const cutShort = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nssid';
  await api.post('/api/imports').type('multipart/form-data; boundary=b').send(cutShort).expect(400);

  const part = (disposition: string, value = 'ssid,password\nGym,hunter-one\n') =>
    `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${value}\r\n`;
  const replaceWith = (more: string) =>
    api
      .post('/api/imports?replace=true&dryRun=true')
      .type('multipart/form-data; boundary="b"')
      .send(`${part('name="file"; filename="a.csv"')}${more}--b--\r\n`);
  await replaceWith('').expect(200);
  for (const dropped of [
    part('name="file"; filename=my flats.csv'),
    '--b\r\nContent-Type: text/csv\r\n\r\nssid\r\n',
    part('name="identity"', 'cart').repeat(10) + part('name="file"'),
    part('name="caCert"', 'x'.repeat(2 ** 20 + 1)),
  ]) {
    expect((await replaceWith(dropped).expect(400)).body.detail).toContain('parts could be read');
  }
});
