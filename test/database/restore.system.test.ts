import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { RELEASED, RELEASED_FILE, releasedSite } from '../released/installation.js';
import { serveApi } from '../support/api.js';
import { newSite } from '../support/site.js';
import { until } from '../support/wifleet.js';

test('after a restore, a password that cannot be read is written again', async () => {
  const site = await newSite();
  const tablet = await site.rack.add({ api: 31, root: 'none' });
  const provisionWith = async (password: string) => {
    await site.must('import', site.file('flat.csv', `ssid,password\nFlat,${password}\n`));
    await site.must('provision', '--all', '--without-root');
  };
  const backup = join(site.folder, 'backup.db');
  await provisionWith('older-secret');
  await site.must('database', 'backup', backup);
  await provisionWith('newer-secret');
  await site.must('database', 'restore', backup, '--force');

  expect((await site.must('devices', '--json')).stdout).toContain('"unconfirmed"');
  await site.must('provision', '--all');
  expect(tablet.holds('Flat', 'older-secret')).toBe(true);
});

test('a backup from before a rotation names its key, and the history says who did what', async () => {
  const site = await releasedSite(undefined, { tablets: false });
  const restore = ['database', 'restore', site.file('old.db', RELEASED_FILE), '--force'];
  writeFileSync(site.inHome(`wifleet.key.next-2026-01-01-a.${randomUUID()}.part`), 'cut short');
  const { retiredKeyFile } = (await site.must('database', 'rotate-key', '--json')).json;
  expect((await site.run(...restore)).stderr).toContain(retiredKeyFile);

  const { stderr } = await site.start(restore, { env: { WIFLEET_KEY: RELEASED.key } }).done;
  expect(stderr).toMatch(/Keep WIFLEET_KEY set.*in use again.*rotate-key/s);
  expect((await site.run('history')).stderr).toContain(retiredKeyFile);
  expect(readdirSync(site.inHome('')).join('\n')).not.toMatch(/\.part$|replaced.*-wal$/m);

  copyFileSync(retiredKeyFile, site.inHome('wifleet.key'));
  await site.must('database', 'rotate-key');
  const { api, port } = await serveApi(site);
  await api.put('/api/history-limit').send({ days: 400 }).expect(200);
  await api.post('/api/tokens').send({ name: 'nightly', role: 'viewer' }).expect(409);
  await api.delete('/api/tokens/nightly').expect(204);
  expect((await api.get('/api/activity?limit=5')).body.items).toMatchObject([
    { action: 'revoke-token', actor: `admin ${port}`, summary: 'Revoked the token "nightly"' },
    { action: 'history-limit', actor: `admin ${port}` },
    { action: 'create-token' },
    { action: 'rotate-key' },
    { action: 'restore', summary: 'Restored the database from old.db' },
  ]);
  const lost = await site.run('database', 'backup', join(site.folder, 'none', 'x.db'));
  expect(lost.stderr).toContain('there is no folder');
});

test('a service notices that the file was overwritten under it', async () => {
  const site = await releasedSite(undefined, { tablets: false });
  await site.must('history');
  const { url, program } = await site.serve('--watch');
  const health = async () => (await fetch(`${url}/health`)).status;
  expect(await health()).toBe(200);
  const file = site.inHome('wifleet.db');
  const count = readFileSync(file).length / 4096 - 1;
  const pages = ['bs=4096', 'seek=1', `count=${count}`, 'conv=notrunc', 'status=none'];
  execFileSync('dd', ['if=/dev/zero', `of=${file}`, ...pages]);

  expect(await health()).toBe(503);
  await until(() => (program.stdout + program.stderr).includes('corrupt'));
});
