import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME, STAFF } from '../support/networks.js';
import { until } from '../support/wifleet.js';

test.each([31, 30, 35])(
  'API %i is provisioned on request, and then audited and repaired unasked',
  async (api) => {
    const fleet = await Fleet.create({ networks: [...flats(3), STAFF] });
    const tablet = await fleet.add({ api, root: 'none' });
    expect((await fleet.provision({ withoutRoot: true, dryRun: true })).status).toBe(
      'would-change',
    );
    expect((await fleet.provision()).error?.code).toBe('ROOT_MISSING');

    const first = await fleet.provision({ withoutRoot: true });

    expect(first.error ?? first.status).toBe('provisioned');
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(first.findings.map(({ kind, ssid }) => `${kind} ${ssid}`).sort()).toEqual([
      'not-comparable undefined',
      'unmanaged Home',
      'unsupported Staff',
    ]);
    expect(first.warnings.some((warning) => /own MAC address/.test(warning))).toBe(api === 30);
    expect((await fleet.provision()).status).toBe('unchanged');

    tablet.forgetNetwork('Flat 1');
    await fleet.setPassword('Flat 2', 'a-new-secret');
    await fleet.services.networks.remove([toSsid('Flat 3')], 'test');
    expect(await fleet.drift()).toEqual(['missing Flat 1', 'changed Flat 2', 'retired Flat 3']);
    expect((await fleet.provision()).status).toBe('provisioned');

    expect(namesOn(tablet)).toEqual(['Flat 1', 'Flat 2', 'Home']);
    expect(tablet.holds('Flat 2', 'a-new-secret')).toBe(true);
    expect(tablet.loaded.some(({ hidden }) => hidden)).toBe(false);
    expect([await fleet.drift(), tablet.strayFiles(), tablet.starts]).toEqual([[], [], 0]);
    expect(tablet.requests.join()).not.toMatch(/secret/);
  },
);

test('the audit finds disabled networks, and a change of security or of hidden', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 36, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  tablet.disableNetwork('Flat 1');
  await fleet.services.networks.set(toSsid('Flat 2'), { security: 'wpa3' }, 'test');
  await fleet.services.networks.set(toSsid('Flat 3'), { hidden: true }, 'test');

  const { findings } = await fleet.audit();

  expect(findings.filter(({ drift }) => drift).map(({ kind, fields }) => fields ?? kind)).toEqual([
    'disabled',
    ['security'],
    ['hidden'],
  ]);
  expect((await fleet.provision()).status).toBe('provisioned');
  expect(await fleet.drift()).toEqual([]);
  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
});

test.each([35, 30])(
  'a new password that API %i did not take is no success, and only it is written again',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, root: 'none' });
    await fleet.provision({ withoutRoot: true });
    await fleet.import(flats(2).map(({ ssid }) => ({ ssid, password: 'a-new-secret' })));
    tablet.faults.refusesSaves = ['Flat 2'];

    expect((await fleet.provision()).error).toMatchObject({
      code: 'VERIFICATION_FAILED',
      message: expect.stringContaining('"Flat 2"'),
    });

    expect(await fleet.drift()).toEqual(['changed Flat 2']);
  },
);

test.each([30, 31])(
  'API %i sets auto-join after a save that it refused, which confirms no password',
  async (api) => {
    const fleet = await Fleet.create({ networks: flats(1) });
    const tablet = await fleet.add({ api, root: 'none' });
    await fleet.provision({ withoutRoot: true });
    await fleet.import([{ ssid: 'Flat 1', password: 'a-new-secret', auto_join: 'no' }]);
    tablet.faults.refusesSaves = true;

    expect((await fleet.provision()).error?.code).toBe('VERIFICATION_FAILED');

    tablet.faults.refusesSaves = false;
    expect((await fleet.provision()).status).toBe('provisioned');
    expect(tablet.holds('Flat 1', 'a-new-secret')).toBe(true);
  },
);

test('what takes root is refused, each with its cure', async () => {
  const fleet = await Fleet.create();
  await fleet.add({ serial: 'able', api: 31, root: 'none' });
  const unable = [
    await fleet.add({ api: 29, root: 'none' }),
    await fleet.add({ api: 34, root: 'none' }),
  ];
  const devices = ['able'];

  const run = await fleet.run('provision', { withoutRoot: true });

  expect(run.devices.map(({ status, error }) => error?.code ?? status)).toEqual([
    'provisioned',
    'SHELL_CANNOT_ADD',
    'SHELL_CANNOT_ADD',
  ]);
  expect(run.devices[2].error.message).toMatch(/Android 14 .* only root/);
  expect(unable.map(namesOn)).toEqual([['Home'], ['Home']]);
  expect((await fleet.provision({ devices, prune: true })).error?.message).toMatch(/not pruned/);
  expect((await fleet.provision({ devices, method: 'store' })).error?.code).toBe('ROOT_NEEDED');
  expect((await fleet.rollback({ devices })).error?.message).toMatch(/cannot be backed up/);
  expect((await fleet.services.devices.get('able')).state).toBe('in-sync');
});

test('watch repairs a tablet that was chosen, and never writes to another that has no root', async () => {
  const fleet = await Fleet.create();
  const chosen = await fleet.add({ api: 35, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  const phone = await fleet.add({ api: 35, root: 'none' });
  const seen = [];
  fleet.services.watch.events.subscribe(
    (event) =>
      event.type === 'result' && seen.push(event.device.error?.code ?? event.device.status),
  );
  await fleet.services.watch.start({ fix: true, enrol: true });
  await until(() => seen.length === 2);
  expect(seen.sort()).toEqual(['ROOT_MISSING', 'in-sync']);

  chosen.forgetNetwork('Flat 1');

  await until(() => seen.includes('provisioned'));
  expect([namesOn(chosen), namesOn(phone)]).toEqual([THREE_FLATS_AND_HOME, ['Home']]);
});

test.each([31, 35])(
  'API %i keeps its old entry when it refuses a change of security',
  async (api) => {
    const fleet = await Fleet.create({ networks: flats(2) });
    const tablet = await fleet.add({ api, root: 'none' });
    await fleet.provision({ withoutRoot: true });
    await fleet.services.networks.set(toSsid('Flat 1'), { security: 'wpa3' }, 'test');
    await fleet.services.networks.set(toSsid('Flat 2'), { security: 'open' }, 'test');
    tablet.faults.refusesSaves = true;

    expect((await fleet.provision()).status).toBe('failed');

    expect(flats(2).filter(({ ssid, password }) => !tablet.holds(ssid, password))).toEqual([]);
  },
);

test('a tablet that has had root and now denies it is asked for the grant, not written without', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 31 });
  await fleet.provision();
  tablet.root = 'deny';
  await fleet.setPassword('Flat 1', 'a-new-secret');

  expect((await fleet.provision({ withoutRoot: true })).error?.code).toBe('ROOT_DENIED');
});

test('a change is on the disk by the time that it is reported', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 35, root: 'none', saveDelayMs: 1900 });

  await (
    await fleet.start('provision', { withoutRoot: true })
  ).done;

  expect(tablet.readStore().toString()).toContain('door-secret-3');
});

test('a password that could not be written with its proxy is still owed once the proxy is gone', async () => {
  const fleet = await Fleet.create();
  await fleet.add({ api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  const patch = { password: 'a-new-secret', proxy: 'proxy.example.edu:3128' };
  await fleet.services.networks.set(toSsid('Flat 1'), patch, 'test');
  expect((await fleet.provision()).status).toBe('unchanged');
  await fleet.setPassword('Flat 2', 'another-secret');
  expect((await fleet.provision()).status).toBe('provisioned');

  await fleet.services.networks.set(toSsid('Flat 1'), { proxy: null }, 'test');

  expect(await fleet.drift()).toEqual(['changed Flat 1']);
});

test('a password that was refused with an option is still owed once the option is gone', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 31, root: 'none' });
  await fleet.provision({ withoutRoot: true });
  const patch = { password: 'a-new-secret', metered: true };
  await fleet.services.networks.set(toSsid('Flat 1'), patch, 'test');
  tablet.faults.refusesSaves = true;
  expect((await fleet.provision()).status).toBe('failed');

  await fleet.services.networks.set(toSsid('Flat 1'), { metered: null }, 'test');

  expect(await fleet.drift()).toEqual(['changed Flat 1']);
});
