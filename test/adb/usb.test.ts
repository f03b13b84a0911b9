import { chmodSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { until } from '../support/wifleet.js';

/** Starts watching, and gives a function that waits for the next thing that it reports. */
async function watch(fleet: Fleet) {
  const reports: string[] = [];
  fleet.services.watch.events.subscribe((event) => {
    if (event.type !== 'result') return;
    const { status, error, findings } = event.device;
    const isRadioOff = findings.some(({ kind }) => kind === 'radio');
    reports.push([status, error?.code, isRadioOff && 'radio'].filter(Boolean).join(' '));
  });
  await fleet.services.watch.start({ fix: false, enrol: false });
  return () => until(() => reports.shift(), 30_000);
}

const outcomes = ({ devices }) => devices.map(({ status, error }) => error?.code ?? status);

test('a run that starts while tablets are being plugged in waits for their real states', async () => {
  const fleet = await Fleet.create();
  const tablets = [await fleet.add(), await fleet.add({ state: 'unauthorized' })];
  fleet.deadlines.handshake = 60_000;
  fleet.deadlines.reconnect = 1000;
  for (const tablet of tablets) tablet.unplug();
  const plugging = tablets.map((tablet) => tablet.plugWithHandshake(500));
  const [{ station }] = await fleet.services.stations.latest();
  await until(async () => (await station.list())[0].state === 'authorizing', 5000);

  expect(outcomes(await fleet.run('audit'))).toEqual(['drifted', 'UNAUTHORIZED']);
  await Promise.all(plugging);
});

test('watch reports no failure for a handshake, and does for a tablet that stays offline', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  tablet.unplug();
  fleet.deadlines.handshake = 60_000;
  const next = await watch(fleet);

  await tablet.plugWithHandshake();
  expect(await next()).toBe('drifted');

  Object.assign(fleet.deadlines, { handshake: 200, reconnect: 200 });
  tablet.setState('offline');
  expect(await next()).toBe('failed OFFLINE');
});

test.each(['usb', 'windows'] as const)(
  'watch keeps following a tablet when its twin arrives (%s)',
  async (listing) => {
    const fleet = await Fleet.create();
    fleet.site.rack.listing = listing;
    const first = await fleet.add({ serial: 'TWIN', api: 27 });
    await fleet.provision();
    const next = await watch(fleet);
    expect(await next()).toBe('in-sync');

    await fleet.add({ serial: 'TWIN', api: 27 });
    expect(await next()).toBe('drifted');
    first.setAirplane(true);

    expect(await next()).toBe('in-sync radio');
  },
);

test('the device numbers of adb 29 with libusb are not taken for ports', async () => {
  const fleet = await Fleet.create();
  fleet.site.rack.listing = 'libusb-29';
  const twins = [await fleet.add({ serial: 'TWIN' }), await fleet.add({ serial: 'TWIN' })];
  await fleet.run('audit');

  for (const twin of twins) twin.unplug();
  for (const twin of twins) twin.plug();

  const list = () => fleet.services.devices.list();
  await until(async () => (await list()).length === 2, 10_000);
  expect((await list()).map(({ usbPath }) => usbPath)).toEqual([null, null]);
});

test('a tablet that adb also lists by wireless debugging is one tablet, worked on by its cable', async () => {
  const fleet = await Fleet.create();
  const { rack } = fleet.site;
  const rooted = await fleet.add({ serial: 'ROOTED', api: 27 });
  const plain = await fleet.add({ serial: 'PLAIN', api: 35, root: 'none' });
  rack.addWirelessLink(rooted, '192.0.2.7:5555');
  rack.addWirelessLink(plain, 'adb-PLAIN-x7Kq2p._adb-tls-connect._tcp');

  const run = await fleet.run('provision', { withoutRoot: true });

  expect(outcomes(run)).toEqual(['provisioned', 'provisioned']);
  const listed = await fleet.services.devices.list();
  expect(listed.map(({ address }) => address).sort()).toEqual(['PLAIN', 'ROOTED']);
  expect((await fleet.audit({ devices: ['192.0.2.7:5555'] })).serial).toBe('ROOTED');

  rack.cutWirelessLinks();
  fleet.deadlines.reconnect = 200;
  expect(outcomes(await fleet.run('audit'))).toEqual(['in-sync', 'in-sync']);
});

test("a tablet on Wi-Fi that only shares a cabled tablet's serial is still another tablet", async () => {
  const fleet = await Fleet.create();
  await fleet.add({ serial: 'TWIN' });
  await fleet.add({ serial: 'TWIN', address: '192.0.2.8:5555' });

  const [{ attachments }] = await fleet.services.stations.scan();

  expect(attachments.map(({ address }) => address)).toEqual(['TWIN', '192.0.2.8:5555']);
});

test('a known tablet that asks again is told why, and several at once point to the key', async () => {
  const fleet = await Fleet.create();
  const [recent, old] = [await fleet.add({ api: 33 }), await fleet.add({ api: 25 })];
  await fleet.run('audit');
  const stranger = await fleet.add({ state: 'unauthorized' });
  const messageOf = async ({ serial }) => (await fleet.audit({ devices: [serial] })).error!.message;

  recent.setState('unauthorized');
  expect(await messageOf(recent)).toMatch(/7 days.*Disable adb authorization timeout/);
  expect(await messageOf(recent)).not.toContain('adbkey');
  expect((await fleet.services.devices.get(recent.serial)).error?.message).toContain('7 days');

  old.setState('unauthorized');
  expect(await messageOf(old)).toContain('adbkey');
  expect(await messageOf(old)).not.toContain('7 days');
  expect(await messageOf(stranger)).toMatch(/^The tablet does not trust this computer yet.*owner/);
});

test('a failed start of the adb server is reported with its exit code and its words', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const script = '#!/bin/sh\necho "could not install *smartsocket* listener" >&2\nexit 7\n';
  chmodSync(fleet.site.file('no-adb', script), 0o755);
  await fleet.site.rack.stopServer();

  await expect(fleet.audit()).rejects.toMatchObject({
    code: 'ADB_UNREACHABLE',
    message: expect.stringMatching(/exit code 7.*could not install \*smartsocket\* listener/),
  });
});

test('a request ends with its command, though a background job holds the stream open', async () => {
  const fleet = await Fleet.create({ networks: [] });
  await fleet.add({ api: 27 });
  const [{ station, attachments }] = await fleet.services.stations.scan();
  const link = station.link(attachments[0], new AbortController().signal);

  const { output } = await link.shell('sleep 600 & umask', { timeoutMs: 30_000 });

  expect(output.toString()).toMatch(/^0+\n$/);
});

test('a tablet that comes back while its twin is out is not mistaken for the twin later', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const ours = await fleet.add({ serial: 'TWIN', model: 'Ours' });
  const twin = await fleet.add({ serial: 'TWIN', model: 'Twin' });
  const [{ station, attachments }] = await fleet.services.stations.scan();
  const { signal } = new AbortController();
  twin.unplug();
  const back = (await station.waitFor(attachments[0], 0, signal))!;

  ours.unplug();
  twin.plug();

  await expect(
    station.link(back, signal).shell('true', { timeoutMs: 30_000 }),
  ).rejects.toMatchObject({
    code: 'CONNECTION_LOST',
  });
  expect(await station.waitFor(back, 0, signal)).toBeUndefined();
  ours.plug();
  expect((await station.waitFor(back, 0, signal))?.model).toBe('Ours');
});
