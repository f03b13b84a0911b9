import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

async function watch(fleet: Fleet, policy = {}) {
  const seen: string[] = [];
  fleet.services.watch.events.subscribe((event) => {
    if (event.type !== 'result') return;
    const { serial, status, findings } = event.device;
    seen.push(
      `${serial} ${status}${findings.some(({ kind }) => kind === 'radio') ? ' radio' : ''}`,
    );
  });
  await fleet.services.watch.start({ fix: false, enrol: false, ...policy });
  const next = async () => until(() => seen.shift());
  return { seen, next };
}

test.each([
  ['inotifyd on a conf file', { api: 25 }],
  ['inotifyd on an XML store', { api: 33, root: 'aosp' }],
  ['polling on Android 5.1', { api: 22 }],
  ['polling without inotifyd', { api: 27, inotifyd: false, root: 'adbd' }],
] as const)('drift is noticed by %s, and no process is left', async (_, options) => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ serial: 'T', ...options });
  await fleet.provision();
  const { next } = await watch(fleet);
  expect(await next()).toBe('T in-sync');
  const { switches } = tablet;

  tablet.forgetNetwork('Flat 2');

  expect(await next()).toBe('T drifted');
  expect(tablet.switches).toBe(switches);
  await fleet.services.watch.stop();
  await until(async () => (await tablet.processCount()) === 0, 20_000);
});

test('--fix repairs a known tablet, and never writes to a new one', async () => {
  const fleet = await Fleet.create();
  const known = await fleet.add({ serial: 'KNOWN' });
  await fleet.provision();
  known.forgetNetwork('Flat 1');
  known.unplug();
  const { next } = await watch(fleet, { fix: true });

  const visitor = await fleet.add({ serial: 'NEW' });
  expect(await next()).toBe('NEW drifted');
  known.plug();
  expect([await next(), await next()]).toEqual(['KNOWN drifted', 'KNOWN provisioned']);

  expect(namesOn(known)).toEqual(THREE_FLATS_AND_HOME);
  expect([visitor.switches, namesOn(visitor)]).toEqual([0, ['Home']]);
});

test('--enrol provisions a new tablet once, and a change to the catalogue reaches it', async () => {
  const fleet = await Fleet.create();
  const { next } = await watch(fleet, { fix: true, enrol: true });
  const tablet = await fleet.add({ serial: 'T', api: 27 });
  expect([await next(), await next()]).toEqual(['T drifted', 'T provisioned']);

  await fleet.site.start(['networks', 'set', 'Flat 1'], { input: 'a-new-secret' }).done;

  expect([await next(), await next()]).toEqual(['T drifted', 'T provisioned']);
  expect(tablet.holds('Flat 1', 'a-new-secret')).toBe(true);
  expect(tablet.requests.filter((service) => service === 'sync:')).toHaveLength(2);
});

test('airplane mode is noticed', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ serial: 'T', api: 27 });
  await fleet.provision();
  const { next } = await watch(fleet);
  await next();

  tablet.setAirplane(true);

  expect(await next()).toBe('T in-sync radio');
});

test('a tablet is audited once its prompt is answered, and again after adb restarts', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ serial: 'T', state: 'unauthorized' });
  const { next } = await watch(fleet);
  expect(await next()).toBe('T failed');
  tablet.setState('device');
  expect(await next()).toBe('T drifted');

  await fleet.site.rack.restartServer(1500);
  expect(await next()).toBe('T drifted');
  tablet.addNetwork({ name: 'Cafe' });

  expect(await next()).toBe('T drifted');
  expect((await fleet.services.devices.get('T')).findings).toContainEqual(
    expect.objectContaining({ ssid: 'Cafe' }),
  );
});

test.each([['watch'], ['serve', '--port', '0', '--watch']])(
  '`wifleet %s --enrol` works until it is stopped',
  async (...args) => {
    const fleet = await Fleet.create();
    const program = fleet.site.start([...args, '--enrol']);
    const tablet = await fleet.add({ serial: 'T' });

    await until(() => program.stdout.includes('T: provisioned: 3 added'));

    expect((await program.stop('SIGINT')).code).toBe(0);
    await until(async () => (await tablet.processCount()) === 0, 20_000);
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
  },
);

test('watching is switched off and on again in a running service', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ serial: 'T' });
  const { next } = await watch(fleet);
  expect(await next()).toBe('T drifted');

  await fleet.services.watch.setPolicy(null);
  await until(async () => (await tablet.processCount()) === 0, 20_000);
  expect((await fleet.audit()).status).toBe('drifted');

  await fleet.services.watch.setPolicy({ fix: true, enrol: true });
  expect([await next(), await next()]).toEqual(['T drifted', 'T provisioned']);
});
