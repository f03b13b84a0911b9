import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { flats } from '../support/networks.js';

const statesOf = async (fleet: Fleet) =>
  (await fleet.services.health.list()).map(({ state }) => state);

async function carry(tablets, inRange) {
  for (const tablet of tablets) tablet.inRange = inRange;
  await Promise.all(tablets.map((tablet) => tablet.settled()));
}

/** Tablets of these versions, which have been given the networks. */
async function provisioned(networks, apis: number[]) {
  const fleet = await Fleet.create({ networks });
  const tablets = await Promise.all(apis.map((api) => fleet.add({ api, serial: `API${api}` })));
  const { devices } = await fleet.run('provision');
  expect(devices.map(({ status }) => status)).toEqual(apis.map(() => 'provisioned'));
  return { fleet, tablets };
}

const witnessesOf = async (fleet: Fleet) =>
  (await fleet.services.health.list()).map(({ tablets }) =>
    tablets.map(({ serial, verdict }) => `${serial} ${verdict}`).sort(),
  );

test('a try with a wrong password, which Android 6 forgets after minutes, is no join', async () => {
  const { fleet, tablets } = await provisioned(flats(2), [23]);
  await carry(tablets, { 'Flat 1': 'another-password', 'Flat 2': 'door-secret-2' });
  await carry(tablets, {});

  await fleet.audit();

  expect(await statesOf(fleet)).toEqual(['untried', 'works']);
});

test('a time-out at the edge of coverage is no refusal, and a wrong password still is', async () => {
  const { fleet, tablets } = await provisioned(flats(2), [25, 26, 28, 33]);
  await carry(tablets, { 'Flat 2': 'door-secret-2' });
  await carry(tablets, { 'Flat 1': { fails: 'timeout' }, 'Flat 2': 'the-tenant-changed-it' });

  await fleet.run('audit');

  expect(await witnessesOf(fleet)).toEqual([
    [],
    ['API25 refused', 'API26 refused', 'API28 refused', 'API33 refused'],
  ]);
});

test('a wrong WEP key, which associates and gets no address, is not said to work', async () => {
  const wep = { ssid: 'Shed', security: 'wep', password: 'abcde' };
  const { fleet, tablets } = await provisioned([wep], [27]);
  await carry(tablets, { Shed: 'vwxyz' });

  await fleet.audit();

  expect(await statesOf(fleet)).toEqual(['untried']);
});

test('a join of an open network of the same name proves no password', async () => {
  const { fleet, tablets } = await provisioned(flats(1), [25, 36]);
  for (const tablet of tablets) tablet.addNetwork({ name: 'Flat 1' });
  await carry(tablets, { 'Flat 1': { security: 'open' } });

  await fleet.run('audit');

  const joined = tablets.map(({ loaded }) =>
    loaded.filter(({ status }) => status.everConnected).map(({ security }) => security),
  );
  expect(joined).toEqual([['open'], ['open']]);
  expect(await statesOf(fleet)).toEqual(['untried']);
});

test("an app's suggestion that has been in range is no saved network", async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api: 35, root: 'none', suggestions: ['Flat 1'] });

  expect(await fleet.drift({ withoutRoot: true })).toEqual(['missing Flat 1']);

  expect((await fleet.provision({ withoutRoot: true })).status).toBe('provisioned');
  expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
});
