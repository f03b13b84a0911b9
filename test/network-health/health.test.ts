import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { flats } from '../support/networks.js';
import type { TabletOptions } from '../virtual-tablet/index.js';

const states = async (fleet: Fleet) =>
  (await fleet.services.health.list()).map(({ state }) => state);
const carry = async (tablet, inRange) => {
  tablet.inRange = inRange;
  await tablet.settled();
};

test.each<TabletOptions>([{ api: 23 }, { api: 25 }, { api: 27 }, { api: 35, root: 'none' }])(
  'a refused password is found, corrected and seen to work: %j',
  async (options) => {
    const fleet = await Fleet.create({ networks: flats(4) });
    const tablet = await fleet.add({ serial: 'T', ...options });
    await fleet.provision({ withoutRoot: true });
    expect(await states(fleet)).toEqual(['untried', 'untried', 'untried', 'untried']);
    const flatsAround = {
      'Flat 1': 'door-secret-1',
      'Flat 2': 'the-real-one',
      'Flat 3': { password: 'door-secret-3', fails: 'dhcp' },
    };
    await carry(tablet, flatsAround);
    const requests = tablet.requests.length;

    await fleet.audit();

    expect(tablet.requests.length - requests).toBe(2);
    expect(await fleet.services.health.list()).toMatchObject([
      { state: 'works', problem: null, tablets: [{ serial: 'T', verdict: 'joined' }] },
      { state: 'refused', reason: expect.stringMatching(/password/), since: expect.any(String) },
      { state: 'works', reason: null, problem: expect.stringMatching(/DHCP/) },
      { state: 'untried', since: null, tablets: [] },
    ]);

    await carry(tablet, {});
    await fleet.import([
      { ssid: 'Flat 1', password: 'mistyped-by-us' },
      { ssid: 'Flat 2', password: 'the-real-one' },
    ]);
    await fleet.audit();
    await fleet.provision();
    await fleet.audit();
    // Neither the old join nor the old refusal says anything of the new passwords.
    expect((await states(fleet)).slice(0, 2)).toEqual(['untried', 'untried']);

    await carry(tablet, flatsAround);
    await fleet.audit();
    expect((await states(fleet)).slice(0, 2)).toEqual(['refused', 'works']);
  },
);

test('a network that worked and is now refused shows as refused, until a later join', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const [atHand, away] = [await fleet.add({ api: 27 }), await fleet.add({ api: 27 })];
  await fleet.run('provision');
  for (const tablet of [atHand, away]) await carry(tablet, { 'Flat 1': 'door-secret-1' });
  await carry(away, {});
  away.unplug();
  await fleet.audit();
  expect(await states(fleet)).toEqual(['works']);

  await carry(atHand, { 'Flat 1': 'the-tenant-changed-it' });
  await carry(atHand, {});
  await fleet.audit();
  expect(await states(fleet)).toEqual(['refused']);

  // A restart wipes Android's memory of the refusal, and the other tablet's join is an old one.
  await atHand.reboot();
  away.plug();
  await fleet.run('audit');
  expect(await states(fleet)).toEqual(['refused']);

  await carry(away, { 'Flat 1': 'door-secret-1' });
  await fleet.run('audit');
  expect(await states(fleet)).toEqual(['works']);
});

test('a flag that outlived its password is no proof', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api: 27 });
  await fleet.provision();
  await carry(tablet, { 'Flat 1': 'door-secret-1' });
  await carry(tablet, {});
  tablet.save();
  await tablet.replaceStore(
    tablet.readStore().toString().replace('door-secret-1', 'swapped-in-the-file'),
  );
  await fleet.setPassword('Flat 1', 'swapped-in-the-file');

  expect((await fleet.audit()).status).toBe('in-sync');

  expect(tablet.loaded.find(({ name }) => name === 'Flat 1').status.everConnected).toBe(true);
  expect(await states(fleet)).toEqual(['untried']);
});

test("a run gathers the battery, the way to root and the device's own MAC address, never a random one", async () => {
  const fleet = await Fleet.create();
  const tablets = [
    await fleet.add({ serial: 'A', api: 25, battery: 41 }),
    await fleet.add({ serial: 'B', api: 29 }),
    await fleet.add({ serial: 'C', api: 35, root: 'none' }),
  ];

  await fleet.run('provision', { withoutRoot: true, dryRun: true });

  expect(await fleet.services.devices.list()).toMatchObject([
    { wifiMac: tablets[0].mac, battery: 41, root: 'su -c' },
    { wifiMac: null },
    { wifiMac: tablets[2].mac, root: 'none' },
  ]);
});

test('a join by a password that cannot be read overrules no refusal', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const [rooted, plain] = [
    await fleet.add({ api: 27 }),
    await fleet.add({ api: 31, root: 'none' }),
  ];
  await fleet.run('provision', { withoutRoot: true });
  await carry(rooted, { 'Flat 1': 'the-real-one' });
  await fleet.run('audit');

  plain.changePassword('Flat 1', 'the-real-one');
  await carry(plain, { 'Flat 1': 'the-real-one' });
  await fleet.run('audit');

  const [{ state, tablets }] = await fleet.services.health.list();
  expect([state, tablets.map(({ verdict }) => verdict).sort()]).toEqual([
    'refused',
    ['joined', 'refused'],
  ]);
});

test('a password typed wrongly on a tablet with no root points at that tablet, until it is rewritten', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ serial: 'T', api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  await carry(tablet, { 'Flat 1': 'door-secret-1' });
  await fleet.audit();

  tablet.changePassword('Flat 1', 'typed-wrongly');
  await carry(tablet, { 'Flat 1': 'door-secret-1' });
  await fleet.audit();

  expect(await fleet.services.health.list()).toMatchObject([
    { state: 'untried', tablets: [{ serial: 'T', verdict: 'refused', suspect: true }] },
  ]);

  await carry(tablet, {});
  await fleet.provision();
  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
  expect(await fleet.services.health.list()).toMatchObject([{ state: 'untried', tablets: [] }]);

  await carry(tablet, { 'Flat 1': 'the-tenant-changed-it' });
  await fleet.audit();
  expect(await fleet.services.health.list()).toMatchObject([
    { state: 'refused', tablets: [{ suspect: false }] },
  ]);
});
