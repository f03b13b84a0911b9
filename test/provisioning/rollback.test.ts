import { describe, expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';

describe.each([25, 29])('API %i', (api) => {
  test('any earlier run can be rolled back, and so can a rollback', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    const first = await fleet.run('provision');
    await fleet.setPassword('Flat 1', 'a-new-secret');
    await fleet.provision();

    expect(await fleet.rollback()).toMatchObject({ status: 'rolled-back', error: undefined });
    expect(tablet.holds('Flat 1', 'door-secret-1')).toBe(true);
    expect(await fleet.drift()).toEqual(['changed Flat 1']);

    const toFactory = await fleet.run('rollback', { run: first.id });
    expect(namesOn(tablet)).toEqual(['Home']);

    await fleet.rollback({ run: toFactory.id });
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(tablet.radio.wifiUp).toBe(true);
    expect(tablet.strayFiles()).toEqual([]);
  });

  test.each([
    ['shrinks at the next start', { maxNetworks: 2 }],
    ['is accepted and not loaded', { ignoresNewNetworks: true }],
  ])('a store that %s is rolled back by itself', async (_, faults) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, airplane: true });
    const found = tablet.radio;
    Object.assign(tablet.faults, faults);

    const result = await fleet.provision();

    expect(result).toMatchObject({ status: 'rolled-back', error: { code: 'VERIFICATION_FAILED' } });
    expect(namesOn(tablet)).toEqual(['Home']);
    expect(tablet.readStore().toString()).not.toContain('Flat');
    expect(tablet.radio).toEqual(found);
    expect(tablet.strayFiles()).toEqual([]);
    expect((await fleet.services.devices.get(tablet.serial)).state).toBe('failed');
  });
});

test('a framework that `start` does not bring back is rebooted, never left down', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27 });
  tablet.faults.startNeedsReboot = true;
  fleet.deadlines.frameworkStart = 6000;

  const result = await fleet.provision();

  expect(result).toMatchObject({
    status: 'rolled-back',
    error: { cure: { code: 'use-reboot' } },
  });
  expect(tablet.radio.frameworkUp).toBe(true);
  expect((await fleet.provision({ reboot: true })).status).toBe('provisioned');
});

test('a store that has become unreadable can be rolled back', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27 });
  await fleet.provision();
  await tablet.replaceStore('<broken');

  expect((await fleet.rollback()).status).toBe('rolled-back');
  expect(namesOn(tablet)).toEqual(['Home']);
});

test('ten backups are kept, and the first is always one of them', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ radioMs: 0 });
  const runs = [];
  for (let round = 0; round < 12; round += 1) {
    await fleet.setPassword('Flat 1', `password-${round}`);
    runs.push((await fleet.run('provision')).id);
  }

  const kept = (await fleet.services.backups.list(tablet.serial)).map(({ runId }) => runId);

  expect(kept.reverse()).toEqual([runs[0], ...runs.slice(3)]);
  expect((await fleet.rollback({ run: runs[1] })).error).toMatchObject({
    code: 'NOT_FOUND',
    message: expect.stringContaining(runs[0]),
  });
});

test('a backup from Android 7 is refused after the update to 8.1', async () => {
  const fleet = await Fleet.create();
  const identity = { serial: 'UPDATED', hardwareId: 'abc123' };
  const before = await fleet.add({ ...identity, api: 25 });
  await fleet.provision();
  before.unplug();
  const after = await fleet.add({ ...identity, api: 27 });

  expect((await fleet.rollback()).error?.code).toBe('BACKUP_INCOMPATIBLE');
  expect(after.switches).toBe(0);
});
