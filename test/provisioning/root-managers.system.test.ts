import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

test.each([25, 27])(
  'Magisk 28 on API %i: write, reboot and roll back, byte for byte',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, root: 'magisk28', shell: 'sh' });
    const original = tablet.readStore();

    const result = await fleet.provision({ reboot: api === 27 });

    expect(result.error ?? result.status).toBe('provisioned');
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(tablet.readStore().includes('\r')).toBe(false);
    const backup = await fleet.services.backups.find(tablet.serial, undefined);
    expect(backup.bytes.includes('\r')).toBe(false);
    if (api === 27) expect(backup.bytes).toEqual(original);
    expect((await fleet.rollback()).status).toBe('rolled-back');
    expect(namesOn(tablet)).toEqual(['Home']);
  },
);

test('Magisk 28: the watchdog outlives the terminal, and holds the tablet awake', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27, root: 'magisk28', suspends: true });
  fleet.deadlines.reconnect = 0;
  tablet.faults.unplugAfterPushBytes = 100;

  expect((await fleet.provision()).error?.code).toBe('CONNECTION_LOST');
  expect(tablet.wakeLocks).toEqual([{ name: 'wifleet', seconds: 120 }]);
  tablet.sleepScale = 0.01;

  await until(() => tablet.radio.wifiUp && tablet.wakeLocks.length === 0, 60_000);
  expect(namesOn(tablet)).toEqual(['Home']);
});

test('Magisk 28: watch hears of a change, and leaves no process', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27, root: 'magisk28' });
  const seen: string[] = [];
  fleet.services.watch.events.subscribe(
    (event) => event.type === 'result' && seen.push(event.device.status),
  );
  await fleet.services.watch.start({ fix: false, enrol: false });
  await until(() => seen.length === 1);
  expect(seen).toEqual(['drifted']);

  tablet.addNetwork({ name: 'Cafe' });

  await until(() => seen.length === 2, 60_000);
  await fleet.services.watch.stop();
  await until(async () => (await tablet.processCount()) === 0, 20_000);
});

test('a tablet that hides su is told about the grant', async () => {
  const fleet = await Fleet.create();
  await fleet.add({ api: 33, root: 'kernelsu-ungranted' });
  expect((await fleet.audit()).error).toMatchObject({
    code: 'ROOT_MISSING',
    message: expect.stringMatching(/KernelSU.*"Shell"/),
  });
});

test('a reboot that stops at the start-up PIN says so, and the next run only closes it', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27, startupPin: true });
  fleet.deadlines.reboot = 20_000;

  expect((await fleet.provision({ reboot: true })).error?.code).toBe('NEEDS_PIN');
  expect((await fleet.audit()).error?.message).toMatch(/Enter the PIN/);
  tablet.enterPin();
  await tablet.settled();
  const { starts } = tablet;

  expect((await fleet.provision()).status).toBe('provisioned');
  expect([tablet.starts, namesOn(tablet)]).toEqual([starts, THREE_FLATS_AND_HOME]);
});
