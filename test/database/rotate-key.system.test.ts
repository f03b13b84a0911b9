import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from '@jest/globals';
import { Settings } from '../../src/common/settings.js';
import { requireSound } from '../../src/database/maintenance/inspect.js';
import { withDatabase } from '../../src/database/open.js';
import { sealedValues } from '../../src/database/keys/sealed-columns.js';
import { Vault } from '../../src/database/keys/vault.js';
import { RELEASED, releasedSite } from '../released/installation.js';
import { serveApi } from '../support/api.js';
import { startPostgres } from '../support/postgres.js';
import { newSite } from '../support/site.js';
import type { Site } from '../support/wifleet.js';

const postgres = await startPostgres();
afterAll(() => postgres.stop());

const KILLER = new URL('../support/kill-at.js', import.meta.url);
const oldKey = new Vault(Buffer.from(RELEASED.key.trim(), 'hex'), 'test');
const networksOf = async (site: Site) =>
  (await site.must('networks', 'list', '--show-secrets', '--json')).json;

/** Every secret, after a check that all of them open. */
function secretsOf(site: Site) {
  return withDatabase(new Settings(site.env), async (opened) => {
    await requireSound(opened);
    expect(opened.vault.fingerprint('a')).toBe(oldKey.fingerprint('a'));
    const values = [];
    for await (const value of sealedValues(opened.database.client)) values.push(value);
    return values;
  });
}

function opensWithOldKey({ sealed, context }: { sealed: Uint8Array; context: string }) {
  try {
    return Boolean(oldKey.open(sealed, context));
  } catch {
    return false;
  }
}

describe.each([
  ['SQLite', async () => undefined],
  ['PostgreSQL', () => postgres.createDatabase()],
])('on %s', (_, newUrl) => {
  test('the old key opens nothing, a running service follows, and no tablet is rewritten', async () => {
    const site = await releasedSite(await newUrl());
    const { api, run } = await serveApi(site);
    await api.get('/api/networks').expect(200);
    const rotation = (await site.must('database', 'rotate-key', '--json')).json;
    expect(readFileSync(rotation.retiredKeyFile, 'utf8')).toBe(RELEASED.key);
    expect(await networksOf(site)).toMatchObject(RELEASED.networks);

    const { body } = await api.get('/api/devices').expect(200);
    expect(body.items).toMatchObject(Array(3).fill({ state: 'in-sync', outOfDate: false }));
    expect((await run({ kind: 'provision', all: true })).counts).toEqual({ unchanged: 3 });
    await api.post('/api/networks').send({ ssid: 'Later', password: 'later-secret' }).expect(201);
    const secrets = await secretsOf(site);
    expect(new Set(secrets.map(({ model }) => model)).size).toBe(4);
    expect(secrets.filter(opensWithOldKey)).toEqual([]);

    await site.must('database', 'rotate-key');
    await site.must('rollback', 'T27');
    expect(site.rack.tablets[1].holds('Flat 2', 'door-secret-2')).toBe(true);
    await api.post('/api/imports/undo').send({}).expect(200);
    const stale = await site.start(['history'], { env: { WIFLEET_KEY: RELEASED.key } }).done;
    expect(stale.stderr).toContain('KEY_WRONG');
  });

  test('killed before any one of its steps, it leaves an installation that opens whole', async () => {
    const underOldKey = new Set<boolean>();
    for (let step = 1, isKilled = true; isKilled; step++) {
      const site = await releasedSite(await newUrl(), { tablets: false });
      const { length } = await secretsOf(site);
      const env = { NODE_OPTIONS: `--import=${KILLER}`, KILL_AT: String(step) };
      const { child } = await site.start(['database', 'rotate-key'], { env }).done;
      isKilled = child.signalCode === 'SIGKILL';

      const secrets = await secretsOf(site);
      expect(secrets).toHaveLength(length);
      const kinds = new Set(secrets.map(opensWithOldKey));
      expect(kinds.size).toBe(1);
      const [isOld] = kinds;
      expect(readFileSync(site.inHome('wifleet.key'), 'utf8') === RELEASED.key).toBe(isOld);
      if (isKilled) underOldKey.add(isOld);
      else expect([child.exitCode, isOld]).toEqual([0, false]);
    }
    expect(underOldKey.size).toBe(2);
  }, 900_000);
});

test('no old ciphertext stays in the file or its log, though a service has them open', async () => {
  const site = await releasedSite();
  const old = await secretsOf(site);
  await site.serve();
  await site.must('networks', 'remove', 'Flat 1', 'Staff');
  await site.must('database', 'rotate-key');
  // Closing a file in this process would drop the locks that SQLite holds on it.
  const bytes = execFileSync('cat', [site.inHome('wifleet.db'), site.inHome('wifleet.db-wal')]);
  expect(old.filter(({ sealed }) => bytes.includes(sealed.subarray(1, 13)))).toEqual([]);
});

test('with WIFLEET_KEY, the new key waits in a file until the admin has taken it', async () => {
  const site = await releasedSite(undefined, { tablets: false });
  rmSync(site.inHome('wifleet.key'));
  site.env.WIFLEET_KEY = RELEASED.key;
  const { json, stdout } = await site.must('database', 'rotate-key', '--json');
  const newKey = readFileSync(json.keyFile, 'utf8').trim();
  expect(stdout).not.toContain(newKey);
  expect((await site.run('doctor')).stdout).toMatch(/warning key.*WIFLEET_KEY/);
  expect((await site.run('database', 'rotate-key')).stderr).toContain(json.keyFile);

  rmSync(json.keyFile);
  expect((await site.run('history')).stderr).toContain('KEY_WRONG');
  site.env.WIFLEET_KEY = newKey;
  expect(await networksOf(site)).toMatchObject(RELEASED.networks);
  expect(readdirSync(site.inHome('')).filter((name) => name.includes('key'))).toEqual([]);
});

test('another host stores nothing until it has the new key, and then goes on', async () => {
  const site = await releasedSite(await postgres.createDatabase(), { tablets: false });
  const other = await newSite({ DATABASE_URL: site.env.DATABASE_URL });
  other.env.WIFLEET_HOME = other.folder;
  other.file('wifleet.key', RELEASED.key);
  const { api, stranger } = await serveApi(other);
  const add = () => api.post('/api/networks').send({ ssid: 'Later', password: 'later-secret' });
  await site.must('database', 'rotate-key');

  expect((await add().expect(503)).body.code).toBe('KEY_WRONG');
  await stranger.get('/health').expect(503);
  writeFileSync(join(other.folder, 'wifleet.key'), readFileSync(site.inHome('wifleet.key')));
  await add().expect(201);
  await stranger.get('/health').expect(200);
  expect((await secretsOf(site)).filter(opensWithOldKey)).toEqual([]);
});

test('a secret that was sealed before a rotation and stored after it still opens', async () => {
  const site = await releasedSite(undefined, { tablets: false });
  await withDatabase(new Settings(site.env), async ({ database, vault }) => {
    const data = { fingerprint: 'f', ssidHex: '00', sealedKey: vault.seal('late', 'key f') };
    await site.must('database', 'rotate-key');
    await database.client.derivedKey.create({ data });
  });
  expect((await secretsOf(site)).filter(opensWithOldKey)).toHaveLength(1);
  await site.must('database', 'rotate-key');
  expect((await secretsOf(site)).filter(opensWithOldKey)).toEqual([]);
});

test('a key that only a leftover file holds outlives a later rotation', async () => {
  const site = await releasedSite(undefined, { tablets: false });
  const backup = site.inHome('backup.db');
  site.env.WIFLEET_KEY = RELEASED.key;
  await site.must('database', 'backup', backup);
  const { keyFile } = (await site.must('database', 'rotate-key', '--json')).json;
  const { replaced } = (await site.must('database', 'restore', backup, '--force', '--json')).json;
  // As when its text has been cut out.
  writeFileSync(`${keyFile}-empty`, '');

  await site.must('database', 'rotate-key');

  const { stderr } = await site.run('database', 'restore', replaced, '--force');
  expect(stderr).toContain(keyFile.replace('.next-', '.retired-'));
});
