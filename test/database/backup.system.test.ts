import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { withConnection } from '../../src/database/sqlite/connection.js';
import { RELEASED, RELEASED_FILE, releasedSite } from '../released/installation.js';
import { serveApi } from '../support/api.js';
import { node22 } from '../support/other-node.js';
import { newSite } from '../support/site.js';
import type { Site } from '../support/wifleet.js';

const node = await node22();
const networksOf = async (site: Site) =>
  (await site.must('networks', 'list', '--show-secrets', '--json')).json;
const refusal = async (site: Site, ...args: string[]) =>
  (await site.run('database', ...args, '--json')).json.error;

describe.each([
  ["Node's SQLite", [node]],
  ['libsql', [node, '--no-experimental-sqlite']],
])('with %s', (_, launcher) => {
  test('a backup made beside a busy service is whole, and restores only when that is safe', async () => {
    const site = Object.assign(await releasedSite(), { launcher });
    const file = join(site.folder, "Ann's backup.db");
    const { api, stop } = await serveApi(site);
    let isBackedUp = false;
    const backingUp = site.must('database', 'backup', file).finally(() => (isBackedUp = true));
    for (let n = 0; !isBackedUp; n++)
      await api
        .post('/api/networks')
        .send({ ssid: `Busy ${n}`, security: 'open' })
        .expect(201);
    expect((await backingUp).stdout).toContain(site.inHome('wifleet.key'));
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(readdirSync(site.folder).sort()).toEqual(["Ann's backup.db", 'home']);
    expect((await refusal(site, 'backup', file)).message).toContain('it exists');

    await site.must('token', 'revoke', 'nightly');
    await site.must('networks', 'remove', 'Staff');
    expect((await refusal(site, 'restore', file, '--force')).message).toContain('in use');
    await stop();
    expect((await refusal(site, 'restore', file)).cure).toEqual({ code: 'force-restore' });
    const { json, stderr } = await site.must('database', 'restore', file, '--force', '--json');
    expect(stderr).toMatch(/revoked.*"nightly"/);

    const networks: { ssid: string }[] = await networksOf(site);
    const released = networks.filter(({ ssid }) => !ssid.startsWith('Busy'));
    const { activity } = (await site.must('history', '--limit', '9999', '--json')).json;
    expect(released).toMatchObject(RELEASED.networks);
    expect(activity.filter(({ action }: { action: string }) => action === 'add')).toHaveLength(
      networks.length - released.length,
    );
    await site.must('rollback', 'T25');

    await site.must('database', 'restore', json.replaced, '--force');
    expect(await networksOf(site)).not.toContainEqual(expect.objectContaining({ ssid: 'Staff' }));
  });
});

test('a bad file or key is refused before anything is touched', async () => {
  const site = await newSite();
  expect((await refusal(site, 'backup', join(site.folder, 'none'))).code).toBe('NOT_FOUND');
  expect((await refusal(site, 'rotate-key')).code).toBe('NOT_FOUND');
  await site.must('networks', 'set', 'Mine', '--security', 'open');
  const home = () => readdirSync(site.inHome('')).map((name) => readFileSync(site.inHome(name)));
  const before = home();
  const good = site.file('good.db', RELEASED_FILE);
  const restore = async (file: string) => (await refusal(site, 'restore', file, '--force')).code;
  expect(await restore(good)).toBe('KEY_WRONG');

  site.env.WIFLEET_KEY = RELEASED.key;
  for (const bytes of ['', 'ssid,password\n'.repeat(99), RELEASED_FILE.subarray(0, 50_000)])
    expect(await restore(site.file('bad.db', bytes))).toBe('DATABASE_DAMAGED');
  // SQLite itself would notice nothing wrong with this one.
  const altered = site.file('altered.db', RELEASED_FILE);
  await withConnection(altered, (connection) =>
    connection.script(
      "UPDATE Backup SET sealedContent = substr(sealedContent, 1, 99) WHERE serial = 'T33'",
    ),
  );
  expect(await restore(altered)).toBe('DATABASE_DAMAGED');
  expect(await restore(site.folder)).toBe('FILE_UNREADABLE');
  site.env.DATABASE_URL = 'postgresql://127.0.0.1:1/unused';
  expect((await refusal(site, 'restore', good)).message).toContain('pg_restore');
  expect((await refusal(site, 'backup', good)).message).toContain('pg_dump');
  expect(home()).toEqual(before);
});

test('on a new computer it needs only the key, and it replaces a ruined file', async () => {
  const site = await newSite();
  const backup = site.file('backup.db', RELEASED_FILE);
  expect((await refusal(site, 'restore', backup)).code).toBe('KEY_MISSING');
  expect(existsSync(site.inHome('wifleet.key'))).toBe(false);
  writeFileSync(site.inHome('wifleet.key'), RELEASED.key);
  await site.must('history');
  await site.must('database', 'restore', backup);
  expect(await networksOf(site)).toMatchObject(RELEASED.networks);

  for (const end of ['-wal', '-shm']) rmSync(site.inHome(`wifleet.db${end}`), { force: true });
  writeFileSync(site.inHome('wifleet.db'), 'ruined'.repeat(1000));
  await site.must('database', 'restore', backup, '--force');
  expect(await networksOf(site)).toMatchObject(RELEASED.networks);
  expect(readFileSync(backup).equals(RELEASED_FILE)).toBe(true);
});
