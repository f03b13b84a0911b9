import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';

const named = (tablet, name: string) => tablet.loaded.filter((network) => network.name === name);
const set = (fleet: Fleet, ssid: string, patch: object) =>
  fleet.services.networks.set(toSsid(ssid), patch, 'test');

test.each(['none', 'magisk'] as const)(
  "Android 15's silence while it works off its queue is not taken for an answer (root: %s)",
  async (root) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api: 35, root, addMs: 700 });
    Object.assign(fleet.deadlines, { settledList: 100, bufferedSave: 500 });

    expect((await fleet.provision({ withoutRoot: true })).status).toBe('provisioned');

    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    await fleet.setPassword('Flat 1', 'a-new-secret');
    expect((await fleet.provision()).status).toBe('provisioned');
  },
);

test('a silent list is no sign that Android took the entry that replaces a working one', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api: 35, root: 'none', addMs: 500 });
  await fleet.provision({ withoutRoot: true });
  await set(fleet, 'Flat 1', { security: 'open' });
  tablet.faults.refusesSaves = true;

  expect((await fleet.provision()).status).toBe('failed');

  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
});

async function withOpenNamesake(root: 'none' | 'magisk') {
  const fleet = await Fleet.create({ networks: flats(2) });
  const tablet = await fleet.add({ api: 31, root });
  tablet.addNetwork({ name: 'Flat 1' });
  tablet.setOptions('Flat 1', { autoJoin: false });
  await tablet.shell('cmd wifi add-network "Flat 1" wpa2 an-old-secret -d -r none');
  return { fleet, tablet };
}

test("with root, the tablet's own entry of the same name rules the live method out", async () => {
  const { fleet, tablet } = await withOpenNamesake('magisk');

  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'store' });

  expect(named(tablet, 'Flat 1')).toMatchObject([
    { security: 'open', autoJoin: false },
    { secret: 'door-secret-1', autoJoin: true },
  ]);
});

test('without root, a network is left out where writing it would alter its namesake', async () => {
  const { fleet, tablet } = await withOpenNamesake('none');

  const { error } = await fleet.provision({ withoutRoot: true });

  expect(error.message).toMatch(/"Flat 1" was left out.*same name/);
  expect(named(tablet, 'Flat 1')[0]).toMatchObject({ security: 'open', autoJoin: false });
  expect(await fleet.drift()).toEqual(['changed Flat 1']);
});

test('a change of security keeps auto-join off, though Android 12 first sets it on the old entry', async () => {
  const fleet = await Fleet.create({ networks: [{ ...flats(1)[0], auto_join: 'no' }] });
  const tablet = await fleet.add({ api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  await set(fleet, 'Flat 1', { security: 'open' });

  expect((await fleet.provision()).status).toBe('provisioned');

  expect(named(tablet, 'Flat 1')).toMatchObject([{ security: 'open', autoJoin: false }]);
});

test('the hidden flag of the connected network is never turned over', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api: 35, root: 'none' });
  await tablet.shell('cmd wifi add-network "Flat 1" wpa2 door-secret-1');
  tablet.inRange = { 'Flat 1': 'door-secret-1' };

  expect((await fleet.provision({ withoutRoot: true })).status).toBe('provisioned');

  expect(tablet.commandLines.flat()).not.toContain('-h');
  expect(tablet.wouldJoin('Flat 1')).toBe(true);
});

test('a password of four emoji goes by the store, as its key', async () => {
  const fleet = await Fleet.create({ networks: [{ ssid: 'Flat 1', password: '🔑🔑🔑🔑' }] });
  const tablet = await fleet.add({ api: 33 });

  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'store' });

  expect(tablet.holds('Flat 1', '🔑🔑🔑🔑')).toBe(true);
});

test('a pinned entry that works is not forgotten before Android has taken its replacement', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  tablet.setOptions('Flat 1', { bssid: '02:00:00:00:01:00' });
  tablet.faults.refusesSaves = true;

  expect((await fleet.provision()).status).toBe('failed');

  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
  tablet.faults.refusesSaves = false;
  expect((await fleet.provision()).status).toBe('provisioned');
  expect(named(tablet, 'Flat 1')).toMatchObject([{ bssid: undefined }]);
});
