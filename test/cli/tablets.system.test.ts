import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from '@jest/globals';
import { flats, namesOn, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';
import { CAMPUS_CSV } from '../support/wifleet.js';

test('the main job: import, audit, provision, tamper, audit, repair', async () => {
  const site = await newSite();
  const [seven, eight] = [
    await site.rack.add({ serial: 'SEVEN' }),
    await site.rack.add({ serial: 'EIGHT', api: 27 }),
  ];
  await site.run('import', CAMPUS_CSV);
  expect((await site.run('audit')).code).toBe(2);
  expect(await site.run('provision', '--all', '--dry-run')).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('SEVEN: would-change: 285 added'),
  });

  const provision = await site.run('provision', '--all');

  expect(provision.code).toBe(0);
  expect(provision.stdout).toMatch(
    /^SEVEN: provisioned: 285 added\nEIGHT: provisioned: 285 added\nRun \w+: 2 provisioned\n$/,
  );
  expect(provision.stderr).toMatch(/SEVEN: pushing 100% at \d+ kB\/s[^]*SEVEN: verifying/);
  expect(provision.stderr).not.toContain('\x1b');
  expect([seven.loaded.length, eight.loaded.length]).toEqual([286, 286]);
  expect((await site.run('audit')).code).toBe(0);

  const { name } = seven.loaded[5];
  seven.forgetNetwork(name);
  const audit = await site.run('audit', '--json');
  expect(audit.code).toBe(2);
  expect(audit.json.devices).toMatchObject([
    {
      serial: 'SEVEN',
      status: 'drifted',
      findings: [{ kind: 'missing', ssid: name }, { kind: 'unmanaged' }],
    },
    { serial: 'EIGHT', status: 'in-sync' },
  ]);
  expect((await site.run('provision', '--all', '--json')).json.devices).toMatchObject([
    { status: 'provisioned' },
    { status: 'unchanged' },
  ]);
});

test('tablets are named, grouped, listed when unplugged, rolled back and forgotten', async () => {
  const site = await newSite();
  const tablet = await site.rack.add({ serial: 'T1', address: '127.0.0.1:5555' });
  const bystander = await site.rack.add({ serial: 'PHONE' });
  await site.run('import', site.file('a.csv', toCsv(flats(2))), '--group', 'north');
  await site.run('devices', 'set', 'T1', '--name', 'Front desk', '--group', 'north');

  const { id } = (await site.run('provision', 'front desk', '--json')).json;
  expect((await site.run('audit', '--group', 'north', '--json')).json.devices).toMatchObject([
    { serial: 'T1', status: 'in-sync' },
  ]);
  expect(bystander.requests.join()).not.toContain('su ');
  expect((await site.run('history', id)).stdout).toMatch(
    /Front desk \(T1\): provisioned[^]*steps: probe.*quiet.*push.*verify/,
  );
  expect((await site.run('devices', 'show', 'T1')).stdout).toContain(id);
  expect(await site.run('rollback', '127.0.0.1:5555', '--run', id)).toMatchObject({ code: 0 });
  expect(namesOn(tablet)).toEqual(['Home']);

  tablet.unplug();
  expect((await site.run('devices', '--json')).json).toMatchObject([
    { serial: 'T1', name: 'Front desk', attached: false, state: 'drifted', release: '7.1.1' },
    { serial: 'PHONE', attached: true, state: 'new' },
  ]);
  expect(await site.run('audit', 'T1')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('NOT_ATTACHED'),
  });
  expect((await site.run('devices', 'forget', 'T1', '--json')).json).toEqual({ forgotten: 'T1' });
  expect((await site.run('audit', 'T1')).stderr).toContain('NOT_FOUND');
});

test('audit --csv holds no secret and no formula', async () => {
  const site = await newSite();
  const tablet = await site.rack.add();
  await site.run('import', site.file('a.csv', toCsv(flats(1))));
  tablet.addNetwork({ name: 'Flat 1', password: 'stale-secret' });
  tablet.addNetwork({ name: '=HYPERLINK("x")' });

  const { code, stdout } = await site.run('audit', '--csv');

  expect(code).toBe(2);
  expect(stdout).not.toContain('secret');
  expect(parse(stdout, { bom: true, columns: true }).map(({ kind, ssid }) => [kind, ssid])).toEqual(
    [
      ['changed', 'Flat 1'],
      ['unmanaged', 'Home'],
      ['unmanaged', `'=HYPERLINK("x")`],
    ],
  );
});

test.each([25, 33])('--from-device adopts the networks of API %i, and only reads', async (api) => {
  const site = await newSite();
  const tablet = await site.rack.add({ api });
  tablet.addNetwork({ name: 'Cafe' });

  await site.run('import', '--from-device', tablet.serial);

  expect((await site.run('networks', 'list', '--show-secrets', '--json')).json).toMatchObject([
    { ssid: 'Cafe', security: 'open' },
    { ssid: 'Home', password: 'my own network' },
  ]);
  expect(tablet.switches).toBe(0);
  expect((await site.run('audit', '--strict')).code).toBe(0);
});

test('with nothing to work on, it says what to do', async () => {
  const site = await newSite();
  expect((await site.run('provision')).stderr).toContain('--all');
  expect(await site.run('provision', '--all')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('NO_TABLETS'),
  });
  expect((await site.run('networks', 'lst')).stderr).toContain('list, set');
  expect((await site.run('audit', '--bogus', '--json')).json.error.code).toBe('INVALID_INPUT');
  await site.rack.add();
  expect(await site.run('audit')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('catalogue is empty'),
  });
  await site.rack.stopServer();
  expect((await site.run('audit', '--json')).json.error).toMatchObject({
    code: 'ADB_NOT_INSTALLED',
    message: expect.stringContaining('platform-tools'),
  });
  expect((await site.start(['audit'], { env: { WIFLEET_STATIONS: 'annex' } }).done).stderr).toMatch(
    /INVALID_SETTING.*name=host:port/,
  );
});

test('doctor checks every part, even when the key is gone', async () => {
  const site = await newSite();
  await site.rack.add({ serial: 'FINE' });
  await site.run('import', site.file('a.csv', toCsv(flats(1))));
  expect((await site.run('doctor')).code).toBe(0);
  (await site.rack.add({ serial: 'OWNER', api: 27 })).setStoreOwner(0, 0);
  await site.rack.add({ serial: 'DENIES', root: 'deny' });
  await site.rack.add({ serial: 'LOCKED', state: 'unauthorized' });
  await site.rack.add({ serial: 'BINARY', api: 33, store: 'ABX\0' });
  renameSync(join(String(site.env.WIFLEET_HOME), 'wifleet.key'), join(site.folder, 'moved.key'));

  const { code, json } = await site.run('doctor', '--json');

  expect(code).toBe(1);
  expect(json.checks.map(({ subject, status, code }) => [subject, code ?? status])).toEqual([
    ['key', 'KEY_MISSING'],
    ['adb, station local', 'ok'],
    ['tablet FINE', 'ok'],
    ['tablet OWNER', 'warning'],
    ['tablet DENIES', 'ROOT_DENIED'],
    ['tablet LOCKED', 'UNAUTHORIZED'],
    ['tablet BINARY', 'STORE_BINARY'],
    ['USB debugging', 'warning'],
    ['USB', 'note'],
  ]);
  expect(json.checks.at(-1).message).toMatch(/USB controller.*7 tablets.*28/);
});

test("a tablet's details give its cap, and the cure of its last failure", async () => {
  const site = await newSite();
  await site.rack.add({ serial: 'T1', api: 35, root: 'none', cap: 3 });
  await site.must('import', site.file('flats.csv', toCsv(flats(3))));
  expect((await site.run('doctor')).stdout).toMatch(
    /keeps only 3 networks.*"wifleet provision T1 --without-root"/,
  );
  await site.run('provision', 'T1', '--without-root');

  const { stdout } = await site.must('devices', 'show', 'T1');

  expect(stdout).toMatch(/^keeps at most: +3 networks$/m);
  expect(stdout).toMatch(/TOO_MANY_NETWORKS.*use groups/);
});
