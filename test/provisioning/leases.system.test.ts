import { expect, test } from '@jest/globals';
import { Settings } from '../../src/common/settings.js';
import { openDatabase } from '../../src/database/open.js';
import { Fleet } from '../support/fleet.js';
import { closeAfterTest } from '../support/site.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

const pushes = (tablet) => tablet.requests.filter((service) => service === 'sync:').length;

test('two runs in one process take turns on a tablet', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ radioMs: 300 });

  const results = await Promise.all([fleet.provision(), fleet.provision()]);

  expect(results.map(({ status }) => status).sort()).toEqual(['provisioned', 'unchanged']);
  expect(pushes(tablet)).toBe(1);
});

test('a second process waits for the first', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  const { site } = fleet;
  const programs = [
    site.start(['provision', '--all', '--json']),
    site.start(['provision', '--all', '--json']),
  ];
  tablet.faults.onRequest = (_, service) =>
    service === 'sync:' &&
    until(() => programs.some(({ stderr }) => stderr.includes('waiting for another run')));

  await Promise.all(programs.map(({ done }) => done));

  expect(programs.map(({ json }) => json.devices[0].status).sort()).toEqual([
    'provisioned',
    'unchanged',
  ]);
  expect(pushes(tablet)).toBe(1);
});

test("another host's lease holds until it expires, and no longer", async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  const { client } = closeAfterTest((await openDatabase(new Settings(fleet.site.env))).database);
  const lease = { serial: tablet.serial, holder: 'dead', machine: 'another host', pid: 1 };
  await client.lease.create({ data: { ...lease, expiresAt: new Date(Date.now() + 600_000) } });

  const { run, done } = await fleet.start('provision');
  await until(() => run.view().devices[0].step === 'wait');
  expect(tablet.requests).toHaveLength(1);
  await client.lease.updateMany({ data: { expiresAt: new Date() } });

  expect((await done).counts).toEqual({ provisioned: 1 });
});

test('a lease is taken for less than 30 s at a time', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  const { client } = closeAfterTest((await openDatabase(new Settings(fleet.site.env))).database);
  let remainingMs = Infinity;
  tablet.faults.onRequest = async (index) => {
    if (index === 1)
      remainingMs = Number((await client.lease.findFirstOrThrow()).expiresAt) - Date.now();
  };

  await fleet.audit();

  expect(remainingMs).toBeLessThan(30_000);
  expect(await client.lease.count()).toBe(0);
});

test.each(['SIGINT', 'SIGTERM'] as const)(
  '%s finishes the tablet in progress and starts no other',
  async (signal) => {
    const fleet = await Fleet.create();
    const [first, second] = [await fleet.add({ api: 27 }), await fleet.add()];
    const program = fleet.site.start(['provision', '--all', '--concurrency', '1', '--json']);
    first.faults.onRequest = (_, service) =>
      service === 'sync:' &&
      program.child.kill(signal) &&
      until(() => program.stderr.includes('Stopping'));

    await program.done;

    expect(program.code).toBe(1);
    expect(program.json).toMatchObject({
      status: 'cancelled',
      devices: [{ status: 'provisioned' }, { status: 'failed', error: { code: 'CANCELLED' } }],
    });
    expect(namesOn(first)).toEqual(THREE_FLATS_AND_HOME);
    expect(second.requests).toEqual([]);
  },
);

test('cancelling does not wait for a tablet that hangs before it was changed', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  tablet.faults.hang = true;
  const { run, done } = await fleet.start('provision');
  await until(() => run.view().devices[0].step === 'probe');

  await fleet.services.runs.cancel(run.id);

  expect((await done).devices[0].error?.code).toBe('CANCELLED');
});
