import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats } from '../support/networks.js';

test.each([25, 33])('API %i is still out of date when its write was put back', async (api) => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api });
  await fleet.provision();
  await fleet.import(flats(2));
  const { outOfDateSince } = await fleet.services.devices.get(tablet.serial);
  tablet.faults.maxNetworks = 2;
  tablet.faults.refusesSaves = true;

  expect((await fleet.provision()).status).toBe('rolled-back');

  expect(await fleet.services.devices.get(tablet.serial)).toMatchObject({
    outOfDate: true,
    outOfDateSince,
  });
});

test('what the live method added stays ours when it cannot be put back', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 33 });
  tablet.faults.refusesSaves = ['Flat 2'];
  let pushes = 0;
  tablet.faults.onRequest = (_, service) => {
    if (service === 'sync:') tablet.faults.truncatesPushes = ++pushes > 1;
  };
  expect((await fleet.provision()).error?.code).toBe('COMMAND_FAILED');

  await fleet.services.networks.remove([toSsid('Flat 1')], 'test');

  expect(await fleet.drift()).toContain('retired Flat 1');
});

test('after an interrupted rollback, an encrypted password is not taken for the new one', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 31 });
  await fleet.provision();
  await fleet.setPassword('Flat 1', 'a-new-secret');
  await fleet.provision();
  fleet.deadlines.reconnect = 0;
  tablet.faults.afterRequest = () =>
    !tablet.readStore().includes('a-new-secret') && tablet.unplug();
  expect((await fleet.rollback()).status).toBe('failed');
  tablet.faults.afterRequest = undefined;
  tablet.plug();
  tablet.encryptSecrets();

  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', changes: { changed: 1 } });

  expect(tablet.holds('Flat 1', 'a-new-secret')).toBe(true);
});

test('a plan to prune that is never carried out leaves the tablet in sync', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  await fleet.provision();

  expect((await fleet.provision({ prune: true, dryRun: true })).status).toBe('would-change');

  expect((await fleet.services.devices.get(tablet.serial)).state).toBe('in-sync');
});
