import { expect, test } from '@jest/globals';
import { recogniser } from '../../src/android/recognise.js';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';

async function twinsOnWindows() {
  const fleet = await Fleet.create();
  fleet.site.rack.listing = 'windows';
  const twin = (model: string) =>
    fleet.add({ serial: '0123456789ABCDEF', model, hardwareId: model });
  return { fleet, twins: [await twin('A'), await twin('B')] };
}

test('each twin keeps its name through replugging and a restart of adb', async () => {
  const { fleet, twins } = await twinsOnWindows();
  const { devices } = fleet.services;
  await fleet.run('audit');
  for (const { id, model } of await devices.list())
    await devices.set(id, { name: `Cart ${model}` }, 'test');

  for (const [position, name] of ['Cart A', 'Cart B'].entries()) {
    await fleet.site.rack.restartServer();
    const { code } = await fleet.site.run('provision', name);
    expect([code, namesOn(twins[position])]).toEqual([0, THREE_FLATS_AND_HOME]);
    if (position === 0) expect(namesOn(twins[1])).toEqual(['Home']);
  }

  twins[1].unplug();
  expect(await fleet.audit({ devices: ['Cart B'] })).toMatchObject({
    error: { code: 'NOT_ATTACHED' },
  });
  expect(await devices.list()).toMatchObject([
    { name: 'Cart A', attached: true },
    { name: 'Cart B', attached: false },
  ]);
});

test('a twin is provisioned through a short blip of its cable', async () => {
  const { fleet, twins } = await twinsOnWindows();
  twins[0].faults.onRequest = (index) => {
    if (index !== 1) return;
    twins[0].unplug();
    twins[0].plug();
  };

  const { devices } = await fleet.run('provision');

  expect(devices.map(({ status }) => status)).toEqual(['provisioned', 'provisioned']);
  expect(twins.map(namesOn)).toEqual([THREE_FLATS_AND_HOME, THREE_FLATS_AND_HOME]);
});

test('when their whole hub blips, only the chip finds each twin again', async () => {
  const { fleet, twins } = await twinsOnWindows();
  const [{ station, attachments }] = await fleet.services.stations.scan();
  const { signal } = new AbortController();
  const find = async (position: number, hardwareId: string | null) => {
    const recognise = recogniser({ hardwareId }, fleet.deadlines);
    return (await station.waitFor(attachments[position], 0, signal, recognise))?.model;
  };
  for (const twin of twins) twin.unplug();

  twins[1].plug();
  expect([await find(0, 'A'), await find(0, null)]).toEqual([undefined, undefined]);
  twins[0].plug();
  expect([await find(0, 'A'), await find(1, 'B')]).toEqual(['A', 'B']);
});
