import { expect, jest, test } from '@jest/globals';
import { toSsid } from '../../../src/wifi/ssid.js';
import { Fleet } from '../../support/fleet.js';
import { flats, namesOn, STAFF } from '../../support/networks.js';

async function oneTablet(options = {}, networks: object[] = flats(1)) {
  const fleet = await Fleet.create({ networks });
  const tablet = await fleet.add({ radioMs: 0, ...options });
  fleet.deadlines.reconnect = 0;
  return { fleet, tablet, shown: () => fleet.services.devices.get(tablet.serial) };
}

test('an encrypted password that wifleet did not write is written once', async () => {
  const { fleet, tablet } = await oneTablet({ api: 31 });
  tablet.addNetwork({ name: 'Flat 1', password: 'an-old-secret' });
  tablet.encryptSecrets();

  expect((await fleet.provision()).status).toBe('provisioned');

  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
  expect((await fleet.provision()).status).toBe('unchanged');
});

test('a tablet stays out of date, with its date, when a write without root fails or is cut', async () => {
  const { fleet, tablet, shown } = await oneTablet({ api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  await fleet.setPassword('Flat 1', 'a-new-secret');
  const { outOfDateSince } = await shown();
  expect(outOfDateSince).not.toBeNull();

  tablet.faults.refusesSaves = true;
  expect((await fleet.provision()).status).toBe('failed');
  expect(await shown()).toMatchObject({ outOfDate: true, outOfDateSince });

  tablet.faults.unplugAfterPushBytes = 10;
  expect((await fleet.provision()).status).toBe('failed');
  expect(await shown()).toMatchObject({ outOfDate: true, outOfDateSince });
});

test('a tablet that was rolled back says so, and falls out of date when the list changes', async () => {
  const { fleet, shown } = await oneTablet();
  await fleet.provision();
  await fleet.rollback();
  const rolledBack = await shown();

  await fleet.setPassword('Flat 1', 'a-new-secret');

  expect(await shown()).toMatchObject({ state: 'out-of-date', outOfDateSince: expect.any(String) });
  expect(rolledBack).toMatchObject({ state: 'drifted', driftCause: 'rolled-back' });
});

test('a first provisioning that is given up before it writes leaves the tablet unenrolled', async () => {
  const { fleet, tablet, shown } = await oneTablet();
  tablet.faults.truncatesPushes = true;

  expect((await fleet.provision()).error?.code).toBe('COMMAND_FAILED');

  expect((await shown()).enrolledAt).toBeNull();
  expect(await fleet.services.backups.list(tablet.serial)).toEqual([]);
});

test('a tablet that is audited before the first import stays new', async () => {
  const { fleet, shown } = await oneTablet({}, []);
  await fleet.audit();
  expect((await shown()).state).toBe('new');

  await fleet.import(flats(1));

  expect((await shown()).state).toBe('new');
});

test('a rollback passes over a run that rolled itself back', async () => {
  const { fleet, tablet } = await oneTablet({ api: 31 });
  await fleet.provision();
  await fleet.import(flats(2));
  tablet.faults.refusesSaves = true;
  fleet.deadlines.bufferedSave = 300;
  expect((await fleet.provision()).status).toBe('rolled-back');

  expect((await fleet.rollback()).status).toBe('rolled-back');

  expect(namesOn(tablet)).toEqual(['Home']);
});

test('backups go by their order, though the clock was a day ahead for one run', async () => {
  const { fleet, tablet } = await oneTablet();
  const timers = ['nextTick', 'setImmediate', 'clearImmediate', 'setTimeout', 'clearTimeout'];
  const others = ['setInterval', 'clearInterval', 'queueMicrotask', 'performance', 'hrtime'];
  const now = Date.now() + 86_400_000;
  jest.useFakeTimers({ now, doNotFake: [...timers, ...others] });
  await fleet.provision().finally(() => jest.useRealTimers());
  await fleet.setPassword('Flat 1', 'a-new-secret');
  await fleet.provision();

  await fleet.rollback();

  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
});

test('a plan changes no state, and a strict audit names its own cause', async () => {
  const { fleet, shown } = await oneTablet();
  await fleet.provision();
  await fleet.audit({ strict: true });

  expect((await fleet.provision({ dryRun: true })).status).toBe('unchanged');

  expect(await shown()).toMatchObject({ state: 'drifted', driftCause: 'own-networks' });
});

test('a wrong password that was typed on a tablet with no root is written over', async () => {
  const { fleet, tablet } = await oneTablet({ api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  tablet.changePassword('Flat 1', 'a-typing-slip');
  tablet.inRange = { 'Flat 1': 'door-secret-1' };
  await fleet.audit();
  // Its user taps the network, which switches it on again, and carries the tablet away.
  tablet.inRange = {};
  tablet.changePassword('Flat 1', 'a-typing-slip');

  expect((await fleet.provision()).status).toBe('provisioned');

  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
  expect(await fleet.drift()).toEqual([]);
});

test('passwords that a restart left in staging are reported and cleared, even once forgotten', async () => {
  const { fleet, tablet } = await oneTablet({ api: 31, root: 'none' });
  tablet.faults.onRequest = (index) => tablet.requests[index - 1] === 'sync:' && tablet.unplug();
  await fleet.provision({ withoutRoot: true });
  tablet.faults.onRequest = undefined;
  await tablet.reboot();
  tablet.plug();
  expect(tablet.strayFiles()).not.toEqual([]);
  await fleet.services.devices.forget([tablet.serial], 'test');
  await fleet.services.devices.set(tablet.serial, { withoutRoot: true }, 'test');
  await fleet.services.networks.remove([toSsid('Flat 1')], 'test');

  expect((await fleet.audit()).findings).toContainEqual(
    expect.objectContaining({ drift: true, found: expect.stringContaining('staging folder') }),
  );

  await fleet.provision();
  expect(tablet.strayFiles()).toEqual([]);
});

test('a tablet says how many of its networks it cannot hold', async () => {
  const { fleet, shown } = await oneTablet({ api: 31, root: 'none' }, [...flats(1), STAFF]);

  await fleet.provision({ withoutRoot: true });

  expect(await shown()).toMatchObject({ state: 'in-sync', unsupportedCount: 1, lacks: [] });
});
