import { createHash, pbkdf2Sync } from 'node:crypto';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { debugLogPath, startDebugLog, stopDebugLog } from '../../src/common/debug-log.js';
import { Fleet } from '../support/fleet.js';
import { STAFF } from '../support/networks.js';
import { newSite } from '../support/site.js';

afterEach(stopDebugLog);

const entriesOf = (file: string) =>
  readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Base64 has three forms, by where the secret starts. Their edges depend on what is around it. */
const base64Forms = (secret: string) =>
  ['', 'x', 'xx'].map((before) =>
    Buffer.from(before + secret)
      .toString('base64')
      .slice(4, -4),
  );

function encodingsOf(ssid: string, password: string) {
  const key = pbkdf2Sync(password, ssid, 4096, 32, 'sha1');
  return [
    password,
    // Quoting for XML, JSON, a URL or a shell leaves the runs of letters as they are.
    ...(password.match(/[a-z-]{7,}/g) ?? []),
    password.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;'),
    Buffer.from(password).toString('hex'),
    ...base64Forms(password),
    key.toString('hex'),
    key.toString('base64'),
  ];
}

test('the log has each request of store, live and no-root runs, and no secret in any encoding', async () => {
  const [first, second] = ['firstword<&"\'>secondword', 'thirdword<&"\'>fourthword'];
  const fleet = await Fleet.create({ networks: [{ ssid: 'Flat', password: first }, STAFF] });
  const tablets = [
    await fleet.add({ serial: 'CONF', api: 25 }),
    await fleet.add({ serial: 'XML', api: 33 }),
    await fleet.add({ serial: 'PLAIN', api: 35, root: 'none' }),
  ];
  for (const tablet of tablets) tablet.addNetwork({ name: 'Own', password: 'owners-password' });
  const file = join(fleet.site.folder, 'debug.log');

  startDebugLog(file);
  const created = await fleet.run('provision', { withoutRoot: true });
  const storeHashes = tablets.map((one) => createHash('md5').update(one.readStore()).digest('hex'));
  await fleet.setPassword('Flat', second);
  const changed = await fleet.run('provision');
  tablets[0].faults.truncatesPushes = true;
  const failed = await fleet.rollback({ devices: ['CONF'] });
  stopDebugLog();

  expect(created.devices.map(({ method }) => method)).toEqual(['store', 'store', 'live']);
  expect(changed.devices.map(({ method }) => method)).toEqual(['store', 'live', 'live']);
  expect(tablets.map((tablet) => tablet.holds('Flat', second))).toEqual([true, true, true]);
  expect(failed.status).toBe('failed');
  const log = readFileSync(file, 'utf8').toLowerCase();
  const secrets = [
    ...encodingsOf('Flat', first),
    ...encodingsOf('Flat', second),
    ...encodingsOf('Staff', STAFF.password),
    ...encodingsOf('Own', 'owners-password'),
    ...storeHashes,
  ];
  expect(secrets.filter((secret) => log.includes(secret.toLowerCase()))).toEqual([]);

  const entries = entriesOf(file);
  for (const { serial, requests } of tablets) {
    const logged = entries.filter(({ tablet, request }) => request && tablet?.includes(serial));
    expect(logged).toHaveLength(requests.length);
  }
  expect(entries).toContainEqual(
    expect.objectContaining({ name: 'probe', durationMs: expect.any(Number), exitCode: 0 }),
  );
  expect(entries).toContainEqual(
    expect.objectContaining({ name: 'commands', exitCodes: expect.arrayContaining(['uid0=127']) }),
  );
  expect(entries).toContainEqual(
    expect.objectContaining({ type: 'decision', name: 'plan', tablet: 'PLAIN', method: 'live' }),
  );
  expect(entries.at(-1)).toMatchObject({
    name: 'result',
    tablet: 'CONF',
    error: failed.error?.code,
  });

  await fleet.audit({ devices: ['PLAIN'] });
  expect(debugLogPath()).toBeUndefined();
  expect(entriesOf(file)).toHaveLength(entries.length);
});

test('WIFLEET_DEBUG appends to a file that it makes private, and leaves arguments out', async () => {
  const site = await newSite();
  const file = site.file('debug.log', '{"name":"earlier"}\n');
  chmodSync(file, 0o644);

  const { code } = await site.start(['audit', 'misplaced-password', '--json'], {
    env: { WIFLEET_DEBUG: file },
  }).done;

  expect(code).toBe(1);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readFileSync(file, 'utf8')).not.toContain('misplaced');
  expect(entriesOf(file)).toMatchObject([
    { name: 'earlier' },
    { name: 'started' },
    { name: 'command', command: 'wifleet audit', options: ['json'] },
    { type: 'adb', request: 'host:devices-l' },
    { name: 'attached', tablets: [] },
    { name: 'exit', exitCode: 1 },
  ]);
});

test('a log that cannot be written is refused with its cause', async () => {
  const { folder } = await newSite();

  expect(() => startDebugLog(join(folder, 'missing', 'debug.log'))).toThrow(/there is no folder/);
});
