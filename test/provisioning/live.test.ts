import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

const named = (tablet, name: string) => tablet.loaded.filter((network) => network.name === name);

test.each([33, 31, 36])(
  'API %i gets changes with no restart, and keeps what was set on it',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, root: 'magisk28' });
    expect(await fleet.provision({ method: 'store' })).toMatchObject({
      method: 'store',
      restart: { of: 'android' },
    });
    const proxy = { host: 'proxy.example.edu', port: 8080, exclusions: '' };
    tablet.setOptions('Flat 1', { proxy, metered: true, mac: 'daily' });
    tablet.save();
    const awkward = [
      { ssid: '-h', password: '-m starts with a dash' },
      { ssid: `a b$HOME\`id\`'"`, password: `$(reboot) \`id\` '"\\ ` },
      { ssid: 'Café <&> 寮', password: 'pässwörd <&> *?[', hidden: 'yes' },
    ];
    await fleet.import([{ ssid: 'Flat 1', password: 'a-new-secret', hidden: 'no' }, ...awkward]);
    await fleet.services.networks.remove([toSsid('Flat 3')], 'test');
    const { starts } = tablet;
    const requests = tablet.requests.length;

    const result = await fleet.provision();

    expect(result.error).toBeUndefined();
    expect(result).toMatchObject({
      status: 'provisioned',
      method: 'live',
      restart: { of: 'nothing' },
      applied: { done: 5, total: 5 },
    });
    expect(tablet.starts).toBe(starts);
    expect(tablet.requests.length - requests).toBeLessThanOrEqual(6);
    expect(tablet.requests.join()).not.toMatch(/secret|a dash|pässwörd/);
    expect(tablet.strayFiles()).toEqual([]);
    await tablet.reboot();
    expect(awkward.filter(({ ssid, password }) => !tablet.holds(ssid, password))).toEqual([]);
    expect(named(tablet, 'Flat 1')).toMatchObject([
      { secret: 'a-new-secret', proxy, metered: true, mac: 'daily' },
    ]);
    expect(named(tablet, '-h')).toMatchObject([{ mac: 'factory', hidden: false }]);
    expect(await fleet.drift()).toEqual([]);

    expect((await fleet.rollback()).status).toBe('rolled-back');
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
  },
);

test('a change of security leaves no namesake, within a family or across two', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 33 });
  await fleet.provision();
  await fleet.services.networks.set(toSsid('Flat 1'), { security: 'wpa3' }, 'test');
  await fleet.services.networks.set(toSsid('Flat 2'), { security: 'open' }, 'test');

  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'live' });

  await tablet.reboot();
  expect([...named(tablet, 'Flat 1'), ...named(tablet, 'Flat 2')]).toMatchObject([
    { security: 'wpa3', mac: 'factory' },
    { security: 'open', mac: 'factory' },
  ]);
  expect(tablet.starts).toBe(0);
});

test('the plan says why a tablet will restart', async () => {
  const fleet = await Fleet.create();
  const tablets = [25, 29, 30, 35].map((api) => fleet.add({ api, serial: `API${api}` }));
  await Promise.all(tablets);
  const plan = async (devices: string[], options = {}) =>
    (await fleet.run('provision', { dryRun: true, devices, ...options })).devices.map(
      ({ method, restart }) => `${method} ${restart.of}: ${restart.why}`,
    );

  expect(await plan(['API25', 'API29', 'API30', 'API35'])).toEqual([
    expect.stringMatching(/^store wifi/),
    expect.stringMatching(/^store android: This Android cannot/),
    expect.stringMatching(/^store android: "Flat 1" involves the device's own MAC address/),
    expect.stringMatching(/^live nothing/),
  ]);
  expect(await plan(['API35'], { method: 'store' })).toEqual([
    expect.stringMatching(/^store android: .*asked for/),
  ]);
  for (const [patch, why] of [
    [{ password: 'ab'.repeat(32) }, /key of 64 digits/],
    [{ password: 'door-secret', proxy: 'proxy.example.edu:3128' }, /a proxy/],
    [{ proxy: null, metered: false }, /not metered/],
    [{ metered: null, priority: 5 }, /a priority/],
    [{ priority: 0, security: 'eap', identity: 'staff', domain: 'example.edu' }, /EAP/],
  ] as const) {
    await fleet.services.networks.set(toSsid('Flat 1'), patch, 'test');
    expect(await plan(['API35'])).toEqual([expect.stringMatching(why)]);
  }
  await fleet.import(flats(50).map((flat) => ({ ...flat, security: 'wpa2' })));
  expect(await plan(['API35'])).toEqual([expect.stringMatching(/^live/)]);
  await fleet.import(flats(51));
  expect(await plan(['API35'])).toEqual([
    expect.stringMatching(/^store android: There are 51 changes/),
  ]);
});

test('a save that Android refuses gives the tablet its old networks back, with a restart only if it must', async () => {
  const fleet = await Fleet.create();
  const [all, one] = [await fleet.add({ api: 33 }), await fleet.add({ api: 35 })];
  all.faults.refusesSaves = true;
  one.faults.refusesSaves = ['Flat 2'];

  const { devices } = await fleet.run('provision');

  expect(devices).toMatchObject(
    [all, one].map(() => ({ status: 'rolled-back', error: { code: 'VERIFICATION_FAILED' } })),
  );
  expect([namesOn(all), namesOn(one)]).toEqual([['Home'], ['Home']]);
  expect([all.starts, one.starts]).toEqual([0, 1]);
  expect([...all.strayFiles(), ...one.strayFiles()]).toEqual([]);
});

test('a change that never reaches the store is no success', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 35, saveDelayMs: Infinity });
  fleet.deadlines.bufferedSave = 300;

  expect((await fleet.provision()).status).toBe('rolled-back');
  expect(namesOn(tablet)).toEqual(['Home']);
});

test('a cut-off file is not run, and old ids are not used after Android has restarted', async () => {
  const fleet = await Fleet.create();
  const [cut, restarted] = [await fleet.add({ api: 33 }), await fleet.add({ api: 33 })];
  cut.faults.truncatesPushes = true;
  restarted.faults.onRequest = async (_, service) => {
    if (service !== 'sync:') return;
    await restarted.shell('stop; start', { root: true });
    await restarted.settled();
  };

  const { devices } = await fleet.run('provision');

  expect(devices.map(({ error }) => error?.message)).toEqual([
    expect.stringContaining('the bytes differ'),
    expect.stringContaining('Android restarted'),
  ]);
  expect([namesOn(cut), namesOn(restarted), cut.strayFiles()]).toEqual([['Home'], ['Home'], []]);
});

test.each([27, 33])(
  'API %i: a network that was added since an interruption survives a failed write',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    fleet.deadlines.reconnect = 0;
    tablet.faults.unplugAfterPushBytes = 10;
    await fleet.provision();
    tablet.sleepScale = 0.01;
    await until(async () => tablet.radio.wifiUp && (await tablet.processCount()) === 0);
    tablet.sleepScale = 1;
    tablet.addNetwork({ name: 'Added', password: 'by-its-owner' });
    tablet.plug();
    tablet.faults.maxNetworks = 3;

    expect((await fleet.provision()).status).toBe('rolled-back');

    expect(namesOn(tablet)).toEqual(['Added', 'Home']);
  },
);
