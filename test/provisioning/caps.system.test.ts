import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn } from '../support/networks.js';

const liveAdds = (tablet) => tablet.commandLines.filter((line) => line.includes('add-network'));
const codesOf = ({ warningDetails }) => warningDetails.map(({ code }) => code);

test('Android 13 gets one new password by the store, where a live change would cut its list to 200', async () => {
  const fleet = await Fleet.create({ networks: flats(200) });
  const tablet = await fleet.add({ api: 33 });
  const plan = await fleet.provision({ dryRun: true });
  expect(plan.warningDetails).toMatchObject([
    { code: 'over-cap', message: expect.stringContaining('200'), cure: { code: 'use-groups' } },
  ]);
  await fleet.provision();
  await fleet.setPassword('Flat 1', 'a-new-secret');

  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'store' });

  expect(liveAdds(tablet)).toEqual([]);
  expect(tablet.loaded).toHaveLength(201);
  expect((await fleet.services.devices.get(tablet.serial)).cap).toEqual({
    limit: 200,
    source: 'android-13',
  });
});

test("with root, a maker's cap decides the method, and a list that fits stays live", async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 35, cap: 4 });
  const fitting = await fleet.provision();
  expect(fitting).toMatchObject({ status: 'provisioned', method: 'live' });
  expect(codesOf(fitting)).toEqual([]);
  await fleet.import(flats(4));

  const exceeding = await fleet.provision();

  expect(exceeding).toMatchObject({ status: 'provisioned', method: 'store' });
  expect(codesOf(exceeding)).toEqual(['over-cap']);
  expect(tablet.loaded).toHaveLength(5);
});

test("on 14 to 16, root's live additions are counted against the cap for apps", async () => {
  const fleet = await Fleet.create({ networks: [] });
  const tablet = await fleet.add({ api: 34 });
  const entry = /<Network>.*<\/Network>\n/s.exec(tablet.readStore().toString())[0];
  const byRoot = flats(199).map(({ ssid }) => entry.replaceAll('Home', `Old ${ssid}`));
  await tablet.replaceStore(tablet.readStore().toString().replace(entry, byRoot.join('')));
  tablet.device.android.store.edit((entries) =>
    entries.map((one) => ({
      ...one,
      creatorUid: 0,
      xml: one.xml.replace('"CreatorUid" value="1000"', '"CreatorUid" value="0"'),
    })),
  );
  await fleet.import(flats(1));
  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'live' });
  await fleet.import(flats(2));

  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'store' });

  expect(tablet.loaded).toHaveLength(201);
  tablet.save();
  await fleet.import(flats(3));
  expect((await fleet.provision({ dryRun: true })).method).toBe('live');
});

test('without root, a plan that does not fit is refused before any change', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 35, root: 'none', cap: 3 });

  for (const dryRun of [true, false]) {
    expect((await fleet.provision({ withoutRoot: true, dryRun })).error).toMatchObject({
      code: 'TOO_MANY_NETWORKS',
      message: expect.stringContaining('only 3'),
      cure: { code: 'use-groups' },
    });
  }

  expect(liveAdds(tablet)).toEqual([]);
  await fleet.import(flats(2), { replace: true });
  expect((await fleet.provision({ withoutRoot: true })).status).toBe('provisioned');
});

test.each([31, 35])(
  'API %i with a cap that it does not tell: the run stops at the first loss, names it and remembers',
  async (api) => {
    const fleet = await Fleet.create({ networks: flats(6) });
    const tablet = await fleet.add({ api, root: 'none', cap: 4, tellsCap: false, addMs: 250 });
    tablet.addNetwork({ name: 'Cafe' });

    const first = await fleet.provision({ withoutRoot: true });

    expect(first.error.message).toMatch(/only 4 networks.*"Home"/);
    expect(namesOn(tablet)).toEqual(['Cafe', 'Flat 1', 'Flat 2', 'Flat 3']);
    expect(first.applied).toEqual({ done: 3, total: 6 });
    expect((await fleet.provision()).error.code).toBe('TOO_MANY_NETWORKS');
    expect(liveAdds(tablet)).toHaveLength(3);
  },
);

test('with root, a cap that is not told costs no network, and the next run takes the store', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 31, cap: 2, tellsCap: false });

  expect((await fleet.provision()).status).toBe('rolled-back');

  expect(namesOn(tablet)).toEqual(['Home']);
  expect(await fleet.provision()).toMatchObject({ status: 'provisioned', method: 'store' });
});

test('a build that cuts its list at load is said to keep only so many', async () => {
  const fleet = await Fleet.create({ networks: flats(20) });
  const tablet = await fleet.add({ api: 27 });
  tablet.faults.maxNetworks = 8;

  expect((await fleet.provision()).error).toMatchObject({
    message: expect.stringContaining('seems to keep only 8 networks'),
    cure: { code: 'use-groups' },
  });
});
