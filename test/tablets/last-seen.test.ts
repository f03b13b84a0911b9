import { expect, test } from '@jest/globals';
import { Settings } from '../../src/common/settings.js';
import { openDatabase } from '../../src/database/open.js';
import { TabletsRepository } from '../../src/tablets/tablets.repository.js';
import { Fleet } from '../support/fleet.js';
import { flats } from '../support/networks.js';
import { closeAfterTest } from '../support/site.js';
import { until } from '../support/wifleet.js';

test('a tablet is out of date since the first change that concerns it', async () => {
  const networks = flats(2).map((flat, n) => ({ ...flat, groups: ['north', 'south'][n] }));
  const fleet = await Fleet.create({ networks });
  const { devices } = fleet.services;
  const tablet = await fleet.add({ serial: 'T' });
  await devices.set('T', { groups: ['north'] }, 'test');
  await fleet.provision();
  tablet.unplug();
  const since = async () => (await devices.get('T')).outOfDateSince;
  const datedDuring = async (change: () => Promise<unknown>) => {
    const start = new Date().toISOString();
    await change();
    const end = new Date().toISOString();
    const date = await since();
    expect([start, date, end]).toEqual([start, date, end].sort());
    return date;
  };

  await fleet.setPassword('Flat 2', 'not its concern');
  expect(await devices.get('T')).toMatchObject({ outOfDateSince: null, bringIn: false });
  const first = await datedDuring(() => fleet.setPassword('Flat 1', 'first change'));
  await fleet.setPassword('Flat 1', 'second change');
  expect(await devices.get('T')).toMatchObject({ outOfDateSince: first, bringIn: true });
  await fleet.setPassword('Flat 1', networks[0].password);
  expect(await since()).toBeNull();
  await datedDuring(() => devices.set('T', { groups: ['south'] }, 'test'));
  await devices.set('T', { groups: ['north'] }, 'test');
  await datedDuring(() =>
    fleet.services.deviceImports.importFile(Buffer.from('serial,groups\nT,\n'), {}, 'test'),
  );
});

test('being seen is noted seldom, by a list or by a service, and is no change to the tablet', async () => {
  const fleet = await Fleet.create();
  await fleet.add();
  await fleet.audit();
  const { database } = await openDatabase(new Settings(fleet.site.env));
  const tablets = new TabletsRepository(closeAfterTest(database));
  const seenAt = async () => Number((await tablets.list())[0].seenAt);
  const age = () => database.client.tablet.updateMany({ data: { seenAt: new Date(1000) } });
  await age();
  const mark = await tablets.changeMark();

  await fleet.services.devices.list();
  const noted = await seenAt();
  await fleet.services.devices.list();

  expect(noted).toBeGreaterThan(1000);
  expect([await seenAt(), await tablets.changeMark()]).toEqual([noted, mark]);
  await age();
  fleet.services.stations.track();
  expect(await until(async () => (await seenAt()) > noted)).toBe(true);
});
