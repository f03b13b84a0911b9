import { describe, expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { closeAfterTest } from '../support/site.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';
import { Rack } from '../virtual-tablet/index.js';

const outcomes = ({ devices }) =>
  Object.fromEntries(devices.map((one) => [one.serial, one.error?.code ?? one.status]));

test('each tablet fails alone, with its own code and cure', async () => {
  const fleet = await Fleet.create();
  fleet.deadlines.probe = 12_000;
  await fleet.add({ serial: 'good' });
  for (const root of ['deny', 'prompt', 'none'] as const) await fleet.add({ serial: root, root });
  for (const state of ['unauthorized', 'offline', 'no permissions', 'sideload'] as const) {
    await fleet.add({ serial: state.replace(' ', '-'), state });
  }
  (await fleet.add({ serial: 'hangs' })).faults.hang = true;
  const wireless = await fleet.add({ serial: 'wireless', address: '192.0.2.7:5555' });
  fleet.deadlines.reconnect = 200;

  const run = await fleet.run('provision');

  expect(outcomes(run)).toEqual({
    good: 'provisioned',
    deny: 'ROOT_DENIED',
    prompt: 'ROOT_UNANSWERED',
    none: 'ROOT_MISSING',
    unauthorized: 'UNAUTHORIZED',
    offline: 'OFFLINE',
    'no-permissions': 'NO_PERMISSIONS',
    sideload: 'WRONG_MODE',
    hangs: 'TIMEOUT',
    wireless: 'LINK_OVER_WIFI',
  });
  expect(run.devices.find(({ serial }) => serial === 'prompt')?.error?.message).toMatch(
    /tap Grant/,
  );
  expect(wireless.switches).toBe(0);
  expect((await fleet.audit({ devices: ['192.0.2.7:5555'] })).status).toBe('drifted');
  const needTap = (await fleet.services.devices.list()).filter(({ needsTap }) => needsTap);
  expect(needTap.map(({ id }) => id)).toEqual(['prompt', 'unauthorized']);
});

describe.each([25, 22, 30])('API %i', (api) => {
  test.each([true, 'hidden'] as const)('a full /data (%s) changes nothing', async (diskFull) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    tablet.faults.diskFull = diskFull;

    expect((await fleet.provision()).error?.code).toBe('DISK_FULL');

    expect(namesOn(tablet)).toEqual(['Home']);
    expect(tablet.radio.wifiUp).toBe(true);
    expect(tablet.strayFiles()).toEqual([]);
  });

  test('a copy whose bytes differ never becomes the store', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    tablet.faults.truncatesPushes = true;

    expect((await fleet.provision()).error?.message).toContain('the bytes differ');

    expect(namesOn(tablet)).toEqual(['Home']);
    expect(tablet.radio.wifiUp).toBe(true);
  });

  test('a disk that fills during the push leaves the tablet as it was', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    tablet.faults.onRequest = (_, service) => (tablet.faults.diskFull ||= service === 'sync:');

    expect((await fleet.provision()).error?.code).toBe('DISK_FULL');

    expect(namesOn(tablet)).toEqual(['Home']);
    expect(tablet.radio.wifiUp).toBe(true);
    expect(tablet.strayFiles()).toEqual([]);
    expect(await fleet.drift()).not.toContain('interrupted');
  });
});

test('a radio that never stops is not written under', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  tablet.faults.radioNeverStops = true;
  fleet.deadlines.stop = 500;

  expect((await fleet.provision()).error?.code).toBe('QUIET_FAILED');

  expect(tablet.requests).not.toContain('sync:');
  expect(tablet.radio.airplane).toBe(false);
});

test('Wi-Fi that somebody turns back on during the write stops the rename', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  tablet.faults.onRequest = async (_, service) => {
    if (service !== 'sync:') return;
    tablet.setAirplane(false);
    await tablet.settled();
  };

  expect((await fleet.provision()).error?.code).toBe('QUIET_FAILED');
  expect(tablet.readStore().toString()).not.toContain('Flat');
});

test('a restart of the adb server is ridden out', async () => {
  const fleet = await Fleet.create();
  const tablets = [await fleet.add(), await fleet.add({ api: 27 }), await fleet.add({ api: 33 })];
  tablets[0].faults.onRequest = (index) => index === 3 && fleet.site.rack.restartServer(300);

  expect((await fleet.run('provision')).counts).toEqual({ provisioned: 3 });

  for (const tablet of tablets) expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
});

test("a tablet's reboot that takes the adb server down is ridden out", async () => {
  const fleet = await Fleet.create();
  const [rebooting] = [await fleet.add({ api: 27 }), await fleet.add({ radioMs: 600 })];
  const restart = until(() => rebooting.reboots > 0).then(() => fleet.site.rack.restartServer(300));

  expect((await fleet.run('provision', { reboot: true })).counts).toEqual({ provisioned: 2 });
  await restart;
});

test('a known tablet that stops answering is no longer shown as in sync', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  await fleet.provision();
  tablet.faults.hang = true;
  fleet.deadlines.probe = 200;

  await fleet.audit();

  expect(await fleet.services.devices.get(tablet.serial)).toMatchObject({
    state: 'failed',
    error: { code: 'TIMEOUT' },
  });
});

test('an audit does not hide that the last write failed', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  const shown = () => fleet.services.devices.get(tablet.serial);
  tablet.faults.diskFull = true;
  await fleet.provision();

  expect((await fleet.audit()).status).toBe('drifted');
  expect(await shown()).toMatchObject({ state: 'failed', error: { code: 'DISK_FULL' } });

  tablet.faults.diskFull = false;
  await fleet.provision();
  expect(await shown()).toMatchObject({ state: 'in-sync', error: null });
});

test('no more than 32 tablets are worked on at once', async () => {
  const fleet = await Fleet.create();
  for (let n = 0; n < 34; n += 1) (await fleet.add()).faults.hang = true;

  const { run, done } = await fleet.start('provision');
  await until(() => Number(run.summary().counts.running) >= 32);

  expect(run.summary().counts).toEqual({ running: 32, pending: 2 });
  run.cancel();
  await done;
});

test('an adb server that stays down has its own code', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  fleet.deadlines.reconnect = 300;
  tablet.faults.onRequest = (index) => index === 1 && fleet.site.rack.stopServer();

  expect((await fleet.provision()).error?.code).toBe('ADB_RESTARTED');
});

test('a cable that is out for a moment costs only a retry', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  tablet.faults.unplugAfterPushBytes = 100;
  const started = await fleet.start('provision');
  await until(() => started.run.view().devices[0].step === 'reconnect');
  tablet.plug();

  expect((await started.done).devices[0]).toMatchObject({
    status: 'provisioned',
    changes: { added: 3 },
  });
  expect(await fleet.services.backups.list(tablet.serial)).toHaveLength(1);
});

test('concurrency is bounded for each adb server, across runs', async () => {
  const other = closeAfterTest(await Rack.start());
  const fleet = await Fleet.create({
    env: { WIFLEET_STATIONS: `annex=127.0.0.1:${other.port}/1` },
  });
  for (let n = 0; n < 3; n += 1) await Promise.all([fleet.add(), other.add()]);

  expect((await fleet.run('provision')).counts).toEqual({ provisioned: 6 });
  expect([fleet.site.rack.peakBusyTablets > 1, other.peakBusyTablets]).toEqual([true, 1]);

  fleet.site.rack.peakBusyTablets = 0;
  await Promise.all([
    fleet.run('audit', { concurrency: 2 }),
    fleet.run('audit', { concurrency: 2 }),
  ]);
  expect(fleet.site.rack.peakBusyTablets).toBeLessThanOrEqual(2);
});

test('a station that is down fails only its own tablets', async () => {
  const other = closeAfterTest(await Rack.start());
  const fleet = await Fleet.create({ env: { WIFLEET_STATIONS: `annex=127.0.0.1:${other.port}` } });
  await Promise.all([fleet.add({ serial: 'here' }), other.add({ serial: 'there' })]);
  await fleet.run('provision');
  await other.stopServer();

  expect(outcomes(await fleet.run('audit'))).toEqual({ here: 'in-sync', there: 'ADB_UNREACHABLE' });
  expect((await fleet.services.stations.health()).map(({ healthy }) => healthy)).toEqual([
    true,
    false,
  ]);
});

describe('tablets that share a serial', () => {
  test.each(['0123456789ABCDEF', 'CLONED01'])('%s: are told apart, on any port', async (serial) => {
    const fleet = await Fleet.create({
      networks: [
        { ssid: 'Only here', password: 'door-secret', groups: 'a' },
        { ssid: 'Only there', password: 'door-secret', groups: 'b' },
      ],
    });
    await fleet.add({ serial, hardwareId: 'chip1' });
    await fleet.add({ serial, hardwareId: 'chip2' });
    const [one, two] = (await fleet.run('audit')).devices.map((device) => device.serial);
    await fleet.services.devices.set(one, { groups: ['a'] }, 'test');
    await fleet.services.devices.set(two, { groups: ['b'] }, 'test');
    for (const tablet of fleet.site.rack.tablets) tablet.unplug();
    const second = await fleet.add({ serial, hardwareId: 'chip2', usbPath: '1-1.1' });
    const first = await fleet.add({ serial, hardwareId: 'chip1', usbPath: '1-1.2' });

    expect((await fleet.provision({ devices: [one] })).error?.code).toBe('NOT_ATTACHED');
    expect((await fleet.run('provision')).counts).toEqual({ provisioned: 2 });

    expect([namesOn(first), namesOn(second)]).toEqual([
      ['Home', 'Only here'],
      ['Home', 'Only there'],
    ]);
  });

  test('are refused when nothing tells them apart', async () => {
    const fleet = await Fleet.create();
    const twin = { serial: '0123456789ABCDEF', hardwareId: null };
    const tablets = [await fleet.add(twin), await fleet.add(twin)];

    const { devices } = await fleet.run('provision');

    expect(devices.map(({ error }) => error?.code)).toEqual([
      'SERIAL_NOT_UNIQUE',
      'SERIAL_NOT_UNIQUE',
    ]);
    expect(tablets.map(({ switches }) => switches)).toEqual([0, 0]);
  });
});
