import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

test.each([25, 23, 28])(
  'API %i is waited for while it loads, in one more request at the most',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, loadMs: 2500 });

    const result = await fleet.provision();

    expect(result.error ?? result.status).toBe('provisioned');
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(tablet.requests.length).toBeLessThanOrEqual(6);
    expect(tablet.dumps).toBeLessThanOrEqual(7);
    expect(tablet.wakeLocks).toEqual([]);
  },
);

test('a new password is not confirmed by the list that Android 7 had before', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 25 });
  await fleet.provision();
  await fleet.setPassword('Flat 1', 'a-new-secret');
  tablet.loadMs = 2500;

  await (
    await fleet.start('provision')
  ).done;

  expect(tablet.holds('Flat 1', 'a-new-secret')).toBe(true);
});

test('an audit while Android 9 is starting waits, and finds no drift', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 28 });
  await fleet.provision();
  fleet.deadlines.pendingList = 60_000;
  tablet.loadMs = Infinity;
  await tablet.shell('stop; start', { root: true });
  await until(() => tablet.loading && tablet.radio.frameworkUp);
  const { dumps } = tablet;

  const { done } = await fleet.start('audit');
  await until(() => tablet.dumps > dumps);
  tablet.finishLoading();

  expect((await done).devices[0].status).toBe('in-sync');
});

test.each([25, 33])('a dump that was cut off is no answer on API %i', async (api) => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api });
  await fleet.provision();
  const { pendingList } = fleet.deadlines;
  fleet.deadlines.pendingList = 60_000;

  tablet.faults.dumpCutOff = 2;
  expect((await fleet.audit()).status).toBe('in-sync');
  fleet.deadlines.pendingList = pendingList / 3;
  tablet.faults.dumpCutOff = true;
  expect((await fleet.audit()).error?.message).toMatch(/cut off/);
});

test('USB that drops after the start costs no second restart, and a bad write is still put back', async () => {
  const fleet = await Fleet.create();
  const good = await fleet.add({ serial: 'good', api: 27, dropsUsb: true, loadMs: 300 });
  const bad = await fleet.add({ serial: 'bad', api: 27, dropsUsb: true, loadMs: 300 });
  bad.faults.ignoresNewNetworks = true;

  const { devices } = await fleet.run('provision');

  expect(devices.map(({ status }) => status)).toEqual(['provisioned', 'rolled-back']);
  expect([good.starts, bad.starts]).toEqual([1, 2]);
  expect([namesOn(good), namesOn(bad)]).toEqual([THREE_FLATS_AND_HOME, ['Home']]);
});

test.each([
  { api: 27, airplane: false },
  { api: 25, airplane: true },
])('an interrupted run that left all right is closed with no restart: %j', async (options) => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add(options);
  const found = tablet.radio;
  fleet.deadlines.reconnect = 0;
  tablet.faults.afterRequest = (index) => tablet.requests[index - 1] === 'sync:' && tablet.unplug();
  expect((await fleet.provision()).error?.code).toBe('CONNECTION_LOST');
  tablet.faults.afterRequest = undefined;
  tablet.plug();
  const { starts } = tablet;

  const result = await fleet.provision();

  expect(result).toMatchObject({ status: 'provisioned', restart: { of: 'nothing' } });
  expect(result.steps.map(({ step }) => step)).not.toContain('quiet');
  expect([tablet.starts, tablet.radio, tablet.strayFiles()]).toEqual([starts, found, []]);
  expect(await fleet.drift()).toEqual([]);
});

test.each([28, 35])(
  "no start of ours counts towards Rescue Party on API %i, nor the watchdog's",
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, radioMs: 0 });
    const property = `${api < 35 ? 'sys' : 'crashrecovery'}.rescue_boot_count`;
    await tablet.shell(`setprop ${property} 4`, { root: true });

    expect((await fleet.provision({ method: 'store' })).status).toBe('provisioned');
    await fleet.setPassword('Flat 1', 'a-new-secret');
    fleet.deadlines.reconnect = 0;
    tablet.faults.unplugAfterPushBytes = 100;
    await fleet.provision({ method: 'store' });
    tablet.sleepScale = 0.01;
    await until(() => tablet.radio.wifiUp);

    expect([tablet.starts, tablet.rescues]).toEqual([2, 0]);
    expect((await tablet.shell(`getprop ${property}`)).stdout).toBe('4\n');
  },
);

test("a vendor's dashed ConfigKey is followed, and an empty store is tried once for each build", async () => {
  const fleet = await Fleet.create();
  fleet.deadlines.pendingList = 500;
  const vendor = { api: 28, dashedKeys: true };
  const [shows, empty] = [await fleet.add(vendor), await fleet.add({ ...vendor, store: null })];

  expect((await fleet.run('provision')).counts).toEqual({ provisioned: 2 });
  const next = await fleet.add({ ...vendor, store: null });
  expect((await fleet.run('provision')).counts).toEqual({ unchanged: 2, provisioned: 1 });

  expect([shows.starts, empty.starts, next.starts]).toEqual([1, 2, 1]);
  expect(namesOn(shows)).toEqual(THREE_FLATS_AND_HOME);
  expect([namesOn(empty), namesOn(next)].flat()).toHaveLength(6);
});

test('an Android later than 16 is audited, and says why it is not written', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 37 });

  expect(await fleet.audit()).toMatchObject({
    status: 'drifted',
    warnings: [expect.stringMatching(/audited but not written/)],
  });
  expect((await fleet.provision()).error?.code).toBe('ANDROID_UNSUPPORTED');
  expect([tablet.switches, namesOn(tablet)]).toEqual([0, ['Home']]);
});
