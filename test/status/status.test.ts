import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { noteDatabaseRestored } from '../../src/tablets/tablets.repository.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { databaseOf, Fleet } from '../support/fleet.js';
import { flats, namesOn } from '../support/networks.js';

const FLAT_1 = toSsid('Flat 1');

const codesOf = async ({ services }: Fleet, unseenDays?: number) =>
  (await services.status.problems(unseenDays)).map(({ code }) => code);
const exposedIn = async ({ services }: Fleet) =>
  (await services.exposure.list()).map(({ ssid }) => ssid);
const rowsOf = (csv: Buffer | string) => parse(csv, { bom: true, columns: true });

async function provisioned(networks: Record<string, string>[] = flats(3)) {
  const fleet = await Fleet.create({ networks });
  const tablet = await fleet.add({ serial: 'T1' });
  await fleet.provision();
  return { fleet, tablet, services: fleet.services, site: fleet.site };
}

async function learnedAtTheDoor() {
  const setting = await provisioned();
  setting.tablet.changePassword('Flat 1', 'from-the-tenant');
  setting.tablet.inRange = { 'Flat 1': 'from-the-tenant' };
  await setting.fleet.audit();
  return setting;
}

test('status lists a refused password, what an absent tablet lacks, and one long unseen', async () => {
  const { fleet, tablet, services, site } = await provisioned();
  expect(await codesOf(fleet)).toEqual([]);
  expect(await codesOf(fleet, 0)).toEqual(['tablet-unseen']);

  await fleet.add({ serial: 'T2', api: 33 }).then(async (witness) => {
    await fleet.provision({ devices: ['T2'] });
    witness.inRange = { 'Flat 1': 'the-new-tenant' };
    await fleet.audit({ devices: ['T2'] });
  });
  expect(await codesOf(fleet)).toEqual(['password-refused']);
  // As an older release left it.
  await (await databaseOf(fleet)).client.tablet.updateMany({ data: { proofs: null } });
  expect(await codesOf(fleet)).toEqual(['password-refused']);

  await fleet.setPassword('Flat 1', 'the-new-tenant');
  await fleet.provision({ devices: ['T1'] });
  tablet.unplug();
  await fleet.setPassword('Flat 3', 'changed-again');
  await services.devices.set('T1', { note: '=Ana has it' }, 'test');
  const requests = site.rack.tablets[1].requests.length;
  const { code, json } = await site.run('status', '--json');
  expect(code).toBe(2);
  expect(json.problems.map(({ message }) => message)).toEqual([
    'Tablet "T2" lacks 2 networks: "Flat 1", "Flat 3".',
    'Tablet "T1" (=Ana has it) lacks 1 network: "Flat 3".',
  ]);
  expect(site.rack.tablets[1].requests).toHaveLength(requests);
  expect(rowsOf(await services.reports.ofFleet()).filter(({ lacks }) => lacks)).toMatchObject([
    { serial: 'T2', lifecycle: 'active', lacks: '2 networks: "Flat 1", "Flat 3"' },
    { serial: 'T1', note: "'=Ana has it", lacks: '1 network: "Flat 3"' },
  ]);
});

test("a lost tablet's passwords are exposed until each changes, even after a restore", async () => {
  const { fleet, tablet, services, site } = await provisioned([
    ...flats(3),
    { ssid: 'Lobby', security: 'open' },
  ]);
  tablet.unplug();
  await fleet.setPassword('Flat 3', 'never-on-the-tablet');

  expect(await services.lifecycle.markLost('T1', 'ana')).toMatchObject({
    lifecycle: 'lost',
    bringIn: false,
    outOfDate: false,
  });
  expect(await codesOf(fleet, 0)).toEqual(['password-exposed']);
  const { stdout } = await site.must('networks', 'list', '--exposed', '--csv');
  expect(rowsOf(stdout)).toMatchObject([
    { ssid: 'Flat 1', lost_tablets: 'T1' },
    { ssid: 'Flat 2' },
  ]);
  expect(stdout).not.toContain('secret');

  await fleet.setPassword('Flat 1', 'changed-after-the-loss');
  await services.lifecycle.markLost('T1', 'ana');
  expect(await exposedIn(fleet)).toEqual(['Flat 2']);
  const { items } = await services.activity.list({ actor: 'ana', offset: 0, limit: 9 });
  expect(items).toMatchObject([{ action: 'lost' }]);

  await (await databaseOf(fleet)).transaction(noteDatabaseRestored);
  expect(await exposedIn(fleet)).toEqual(['Flat 2']);

  expect((await site.must('devices', 'forget', 'T1')).stderr).toContain(
    'no longer listed as exposed',
  );
});

test('a password stays exposed through a rename, before or after the loss', async () => {
  const { fleet, tablet, services } = await provisioned();
  const rename = (from: string, to: string) =>
    services.networks.set(toSsid(from), {}, 'test', { only: 'edit', renameTo: toSsid(to) });
  tablet.unplug();

  await rename('Flat 1', 'Apt 1');
  await services.lifecycle.markLost('T1', 'test');
  await rename('Flat 2', 'Apt 2');
  expect(await exposedIn(fleet)).toEqual(['Apt 1', 'Apt 2', 'Flat 3']);

  await fleet.setPassword('Apt 1', 'changed-after-the-loss');
  expect(await exposedIn(fleet)).toEqual(['Apt 2', 'Flat 3']);
});

test('a retired tablet is shown as such and needs nothing, until it is reinstated', async () => {
  const { fleet, tablet, services, site } = await provisioned();
  const { stdout } = await site.must('devices', 'retire', 'T1');
  expect(stdout).toContain('T1: retired: 3 removed');
  expect(stdout).toMatch(/Run \w+: 1 retired/);
  expect(namesOn(tablet)).toEqual(['Home']);
  tablet.unplug();
  expect((await site.must('devices')).stdout).toMatch(/\nT1 .* retired /);
  expect(await codesOf(fleet, 0)).toEqual([]);

  await services.lifecycle.markLost('T1', 'test');
  expect(await exposedIn(fleet)).toEqual([]);
  await services.lifecycle.reinstate('T1', 'test');
  expect(await codesOf(fleet)).toEqual(['tablet-lacks']);
});

test('a password learned at the door is adopted after its tablet was forgotten', async () => {
  const { fleet, tablet, services, site } = await learnedAtTheDoor();
  tablet.unplug();
  await services.devices.forget(['T1'], 'test');
  expect(await codesOf(fleet)).toEqual(['password-to-adopt']);
  expect((await services.networks.get(FLAT_1)).password).toBe('door-secret-1');

  const { stdout } = await site.must('networks', 'adopt', 'Flat 1', '--from', 't1', '--json');

  expect(stdout).not.toContain('tenant');
  expect((await services.networks.get(FLAT_1)).password).toBe('from-the-tenant');
  expect(await (await databaseOf(fleet)).client.learnedPassword.count()).toBe(0);
});

test('a dismissed password is not asked about again, and replaces a newer one only by force', async () => {
  const { fleet, services } = await learnedAtTheDoor();
  await services.learned.dismiss(FLAT_1, 'T1', 'test');
  await fleet.audit();
  expect(await codesOf(fleet)).not.toContain('password-to-adopt');

  await fleet.setPassword('Flat 1', 'from-a-newer-sheet');
  await expect(services.learned.adopt(FLAT_1, { from: 'T1' }, 'test')).rejects.toMatchObject({
    code: 'CONFLICT',
  });
  await services.learned.adopt(FLAT_1, { from: 'T1', force: true }, 'test');
  expect((await services.networks.get(FLAT_1)).password).toBe('from-the-tenant');
  expect((await services.devices.get('T1')).lacks).toEqual([]);
});
