import { writeFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';

describe.each([25, 27, 33])('API %i', (api) => {
  test('a dry run shows the changes and touches nothing', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    const before = tablet.readStore();

    const plan = await fleet.provision({ dryRun: true, prune: true });

    expect(plan).toMatchObject({
      status: 'would-change',
      changes: { added: 3, changed: 0, removed: 1 },
    });
    expect(tablet.readStore()).toEqual(before);
    expect(tablet.switches).toBe(0);
    expect((await fleet.services.devices.get(tablet.serial)).enrolledAt).toBeNull();
  });

  test('every kind of tampering is found, named and repaired', async () => {
    const fleet = await Fleet.create({ networks: flats(4) });
    const tablet = await fleet.add({ api });
    await fleet.provision();
    tablet.forgetNetwork('Flat 1');
    tablet.changePassword('Flat 2', 'somebody-elses');
    tablet.addNetwork({ name: 'Cafe' });
    tablet.save();
    await fleet.services.networks.remove([toSsid('Flat 3')], 'test');
    tablet.setStoreOwner(0, 0);
    const { switches, requests } = { switches: tablet.switches, requests: tablet.requests.length };

    const audit = await fleet.audit();

    expect(audit.findings.map(({ kind, ssid, drift }) => [kind, ssid, drift]).sort()).toEqual([
      ['changed', 'Flat 2', true],
      ['missing', 'Flat 1', true],
      ['permissions', undefined, true],
      ['retired', 'Flat 3', true],
      ['unmanaged', 'Cafe', false],
      ['unmanaged', 'Home', false],
    ]);
    expect(audit.findings.find(({ kind }) => kind === 'changed')?.fields).toEqual(['password']);
    expect(JSON.stringify(audit)).not.toMatch(/secret|somebody/);
    expect(tablet.switches).toBe(switches);
    expect(tablet.requests.length - requests).toBeLessThanOrEqual(3);

    expect((await fleet.provision()).changes).toEqual({ added: 1, changed: 1, removed: 1 });
    expect(namesOn(tablet)).toEqual(['Cafe', 'Flat 1', 'Flat 2', 'Flat 4', 'Home']);
    expect(tablet.holds('Flat 2', 'door-secret-2')).toBe(true);
    expect(await fleet.drift()).toEqual([]);
  });

  test('unmanaged networks are drift under --strict, and go with --prune', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    await fleet.provision();

    expect(await fleet.drift({ strict: true })).toEqual(['unmanaged Home']);
    await fleet.provision({ prune: true });

    expect(namesOn(tablet)).toEqual(['Flat 1', 'Flat 2', 'Flat 3']);
  });

  test('a change of security replaces the entry', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    await fleet.provision();

    await fleet.services.networks.set(toSsid('Flat 1'), { security: 'open' }, 'test');
    await fleet.provision();

    expect(tablet.loaded.filter(({ name }) => name === 'Flat 1')).toMatchObject([
      { security: 'open' },
    ]);
  });
});

test('a root-owned conf file that keeps Wi-Fi off is repaired', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  await fleet.provision();
  tablet.setWifi(false);
  await tablet.settled();
  tablet.setStoreOwner(0, 0, 0o600);
  tablet.setWifi(true);
  await tablet.settled();
  expect(tablet.radio.wifiUp).toBe(false);

  expect(await fleet.drift()).toEqual(['permissions']);
  expect((await fleet.provision()).status).toBe('provisioned');
  expect(tablet.radio.wifiUp).toBe(true);
});

test('a file that was pushed behind a running Android is not-loaded, until it is provisioned', async () => {
  const fleet = await Fleet.create();
  const [model, tablet] = [await fleet.add({ api: 27 }), await fleet.add({ api: 27 })];
  await fleet.provision({ devices: [model.serial] });
  writeFileSync(tablet.hostPath(tablet.storePath), model.readStore());
  const devices = [tablet.serial];

  expect(await fleet.drift({ devices })).toEqual([
    'not-loaded Flat 1',
    'not-loaded Flat 2',
    'not-loaded Flat 3',
  ]);
  await fleet.provision({ devices });

  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
});

test('a network that Android disabled is enabled again with its new password', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 28 });
  await fleet.provision();
  tablet.disableNetwork('Flat 1');
  expect(await fleet.drift()).toEqual(['disabled Flat 1']);

  await fleet.setPassword('Flat 1', 'the-right-one');
  await fleet.provision();

  expect(await fleet.drift()).toEqual([]);
});

test.each([25, 22, 23])(
  'API %i has its verdict lifted too, so nobody has to tap the network',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    await fleet.provision();
    tablet.disableNetwork('Flat 1');
    expect(await fleet.drift()).toEqual(['disabled Flat 1']);

    await fleet.setPassword('Flat 1', 'the-right-one');
    expect((await fleet.provision()).status).toBe('provisioned');

    expect([await fleet.drift(), tablet.wouldJoin('Flat 1')]).toEqual([[], true]);
  },
);

test('groups decide what a tablet gets, and who is out of date', async () => {
  const fleet = await Fleet.create({
    networks: flats(3).map((flat, n) => ({ ...flat, groups: ['', 'north', 'south'][n] })),
  });
  const [north, free] = [await fleet.add({ serial: 'N' }), await fleet.add({ serial: 'F' })];
  await fleet.run('provision');
  await fleet.services.devices.set('N', { groups: ['North'] }, 'test');
  const states = async () =>
    (await fleet.services.devices.list()).map(({ id, state }) => `${id} ${state}`);
  expect(await states()).toEqual(['F in-sync', 'N out-of-date']);

  expect((await fleet.run('provision', { group: 'north' })).devices).toHaveLength(1);
  expect(namesOn(north)).toEqual(['Flat 1', 'Flat 2', 'Home']);
  expect(namesOn(free)).toEqual(THREE_FLATS_AND_HOME);

  free.unplug();
  await fleet.setPassword('Flat 3', 'a-new-secret');
  expect(await states()).toEqual(['F out-of-date', 'N in-sync']);
});

test('pruning a tablet that gets no network is refused', async () => {
  const fleet = await Fleet.create({ networks: [{ ...flats(1)[0], groups: 'north' }] });
  const tablet = await fleet.add();
  await fleet.services.devices.set(tablet.serial, { groups: ['nroth'] }, 'test');

  expect((await fleet.provision({ prune: true })).error?.code).toBe('CONFLICT');
  expect((await fleet.provision()).warnings).toEqual([expect.stringContaining('"nroth"')]);
  expect(namesOn(tablet)).toEqual(['Home']);
});

test('a network that becomes unsupported keeps its old entry, until it leaves the catalogue', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  await fleet.provision();

  await fleet.services.networks.set(toSsid('Flat 1'), { security: 'wpa3' }, 'test');
  expect((await fleet.provision()).status).toBe('unchanged');
  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);

  await fleet.services.networks.remove([toSsid('Flat 1')], 'test');
  await fleet.provision();
  expect(namesOn(tablet)).toEqual(['Flat 2', 'Flat 3', 'Home']);
});
