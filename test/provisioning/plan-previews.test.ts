import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';

const STALE = { code: 'STALE_PREVIEW' };

async function planned(options = {}) {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 33, serial: 'T' });
  const { previewId } = await fleet.run('provision', { dryRun: true, ...options });
  return { fleet, tablet, confirm: { previewId, ...options } };
}

test('a plan is carried out once, and only on the tablets that it showed', async () => {
  const { fleet, tablet, confirm } = await planned();
  const latecomer = await fleet.add({ api: 33 });

  const [first, second] = await Promise.allSettled([
    fleet.run('provision', confirm),
    fleet.run('provision', confirm),
  ]).then((both) => both.sort((a, b) => a.status.localeCompare(b.status)));

  expect(first.value.counts).toEqual({ provisioned: 1, failed: 1 });
  expect(second.reason).toMatchObject({ ...STALE, details: { outcome: { run: first.value.id } } });
  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
  expect(namesOn(latecomer)).toEqual(['Home']);
});

test('no run starts after the list, the groups or the options have changed', async () => {
  const { fleet, confirm } = await planned();
  await expect(fleet.run('provision', { ...confirm, prune: true })).rejects.toMatchObject(STALE);

  await fleet.import(flats(4));

  await expect(fleet.run('provision', confirm)).rejects.toMatchObject(STALE);
});

test('a tablet that would now restart is left alone', async () => {
  const { fleet, tablet, confirm } = await planned();
  tablet.setStoreOwner(0, 0);

  expect((await fleet.provision(confirm)).error).toMatchObject(STALE);

  expect(tablet.starts).toBe(0);
  expect((await fleet.services.devices.get('T')).state).toBe('new');
});

test('a tablet that would now lose another network is left alone', async () => {
  const { fleet, tablet, confirm } = await planned({ prune: true });
  tablet.addNetwork({ name: 'Cafe' });

  expect((await fleet.provision(confirm)).error).toMatchObject(STALE);

  expect(namesOn(tablet)).toEqual(['Cafe', 'Home']);
});
