import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn } from '../support/networks.js';
import { until } from '../support/wifleet.js';

const GROUPED = flats(2).map((flat, n) => ({ ...flat, groups: ['north', 'south'][n] }));

async function setUpByHand() {
  const fleet = await Fleet.create({ networks: GROUPED });
  const tablet = await fleet.add({ api: 31 });
  for (const { ssid, password } of GROUPED) tablet.addNetwork({ name: ssid, password });
  const regroup = () => fleet.services.devices.set(tablet.serial, { groups: ['north'] }, 'test');
  return { fleet, tablet, regroup };
}

test('a provisioning makes ours the wanted networks that it finds in place, and the plan says so', async () => {
  const { fleet, tablet, regroup } = await setUpByHand();
  expect((await fleet.provision({ dryRun: true })).warningDetails).toMatchObject([
    { code: 'takes-over', message: expect.stringContaining('2 networks') },
  ]);
  expect((await fleet.provision()).status).toBe('unchanged');
  await regroup();

  await fleet.provision();

  expect(namesOn(tablet)).toEqual(['Flat 1', 'Home']);
});

test('a listed network that was never ours is named, and goes only with take-over', async () => {
  const { fleet, tablet, regroup } = await setUpByHand();
  await regroup();

  expect((await fleet.provision()).warningDetails).toContainEqual({
    code: 'listed-not-ours',
    message: expect.stringContaining('"Flat 2"'),
    cure: { code: 'take-over' },
  });
  expect(namesOn(tablet)).toEqual(['Flat 1', 'Flat 2', 'Home']);

  expect((await fleet.provision({ takeOver: true })).status).toBe('provisioned');
  expect(namesOn(tablet)).toEqual(['Flat 1', 'Home']);
});

async function learnAtTheDoor(api: number) {
  const fleet = await Fleet.create({ networks: flats(2) });
  const tablet = await fleet.add({ api });
  await fleet.provision();
  tablet.changePassword('Flat 1', 'from-the-tenant');
  return { fleet, tablet };
}

test.each([25, 33])(
  'API %i: watch leaves a password that has worked, and repairs the rest',
  async (api) => {
    const { fleet, tablet } = await learnAtTheDoor(api);
    tablet.inRange = { 'Flat 1': 'from-the-tenant' };
    tablet.forgetNetwork('Flat 2');
    const results = [];
    fleet.services.watch.events.subscribe(
      (event) => event.type === 'result' && results.push(event.device),
    );

    await fleet.services.watch.start({ fix: true, enrol: false });
    await until(() => results.length > 1);
    await fleet.services.watch.setPolicy(null);

    expect(results[1].status).toBe('provisioned');
    expect(tablet.holds('Flat 1', 'from-the-tenant')).toBe(true);
    expect(tablet.holds('Flat 2', 'door-secret-2')).toBe(true);
    expect(await fleet.drift()).toEqual(['joined-with-other-password Flat 1']);
    const byHand = await fleet.provision();
    expect(byHand.warningDetails).toMatchObject([{ code: 'overwrites-working-password' }]);
    expect(JSON.stringify(byHand)).not.toContain('tenant');
    expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
  },
);

test('a password that never joined, or one older than the list, is plain drift', async () => {
  const { fleet, tablet } = await learnAtTheDoor(33);
  expect(await fleet.drift()).toEqual(['changed Flat 1']);

  tablet.inRange = { 'Flat 1': 'from-the-tenant' };
  await fleet.services.networks.set(toSsid('Flat 1'), { password: 'from-housing' }, 'test');

  expect(await fleet.drift()).toEqual(['changed Flat 1']);
});

async function joinWithAnotherPassword() {
  const { fleet, tablet } = await learnAtTheDoor(33);
  tablet.inRange = { 'Flat 1': 'from-the-tenant' };
  await fleet.audit();
  const adopt = () =>
    fleet.services.learned.adopt(toSsid('Flat 1'), { from: tablet.serial }, 'test');
  const joinWithThird = () => {
    tablet.changePassword('Flat 1', 'from-the-next-tenant');
    tablet.inRange = { 'Flat 1': 'from-the-next-tenant' };
  };
  return { fleet, tablet, adopt, joinWithThird };
}

test('the tablet whose password was adopted need not be fetched for it', async () => {
  const { fleet, tablet, adopt } = await joinWithAnotherPassword();

  await adopt();

  expect(await fleet.services.devices.get(tablet.serial)).toMatchObject({
    state: 'in-sync',
    findings: [expect.objectContaining({ ssid: 'Home' })],
    driftCount: 0,
  });
});

test('adopting its password does not bring a tablet up to date with other changes', async () => {
  const { fleet, tablet, adopt } = await joinWithAnotherPassword();
  await fleet.services.networks.set(toSsid('Flat 2'), { password: 'from-housing' }, 'test');

  await adopt();

  expect(await fleet.services.devices.get(tablet.serial)).toMatchObject({
    state: 'out-of-date',
    lacks: ['Flat 2'],
  });
});

test('a password that follows an adopted one is learned too', async () => {
  const { fleet, adopt, joinWithThird } = await joinWithAnotherPassword();
  await adopt();

  joinWithThird();

  expect(await fleet.drift()).toEqual(['joined-with-other-password Flat 1']);
});

test('so is one that follows a password which the list got later than the tablet', async () => {
  const { fleet, joinWithThird } = await joinWithAnotherPassword();
  await fleet.services.networks.set(toSsid('Flat 1'), { password: 'from-the-tenant' }, 'test');
  expect(await fleet.drift()).toEqual([]);

  joinWithThird();

  expect(await fleet.drift()).toEqual(['joined-with-other-password Flat 1']);
});
