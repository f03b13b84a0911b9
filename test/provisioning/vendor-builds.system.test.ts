import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { flats } from '../support/networks.js';

const PROXY = 'proxy.example.edu:3128';
const proxied = (tablet) => tablet.loaded.filter(({ proxy }) => proxy).map(({ name }) => name);

test('Transition Disable is reported, and outlives a new password', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add({ api: 35 });
  await fleet.provision();
  tablet.disableWpa2('Flat 1');

  expect((await fleet.audit()).findings).toContainEqual(
    expect.objectContaining({ kind: 'wpa3-only', ssid: 'Flat 1', drift: false }),
  );

  await fleet.setPassword('Flat 1', 'a-new-secret');
  expect((await fleet.provision({ method: 'store' })).status).toBe('provisioned');
  expect(tablet.readStore().toString()).toContain('"IsEnabled" value="false"');
});

test.each([22, 25])(
  'API %i with dashed keys gets its proxy, and its verdict lifted',
  async (api) => {
    const fleet = await Fleet.create({ networks: [{ ...flats(1)[0], proxy: PROXY }] });
    const tablet = await fleet.add({ api, dashedKeys: true });
    tablet.save();

    expect((await fleet.provision()).status).toBe('provisioned');

    expect(proxied(tablet)).toEqual(['Flat 1']);
    tablet.disableNetwork('Flat 1');
    expect(await fleet.drift()).toEqual(['disabled Flat 1']);
    await fleet.provision();
    expect(tablet.wouldJoin('Flat 1')).toBe(true);
  },
);

test("a removed network's proxy does not come back with it", async () => {
  const fleet = await Fleet.create({ networks: [{ ...flats(1)[0], proxy: PROXY }] });
  const tablet = await fleet.add();
  await fleet.provision();
  await fleet.services.networks.remove([toSsid('Flat 1')], 'test');
  await fleet.provision();
  await fleet.import(flats(1));

  expect((await fleet.provision()).status).toBe('provisioned');

  expect(proxied(tablet)).toEqual([]);
});

test('the plan warns of two networks that would share a proxy', async () => {
  const password = 'door-secret';
  const fleet = await Fleet.create({
    networks: [
      { ssid: 'Flat 1P', password, proxy: PROXY },
      { ssid: 'Flat 21', password },
    ],
  });
  await fleet.add();

  expect((await fleet.provision({ dryRun: true })).warningDetails).toMatchObject([
    { code: 'shared-proxy', message: expect.stringMatching(/"Flat 1P".*"Flat 21"/) },
  ]);
});

test('a tablet that masks its SSIDs is refused before any write, and is not called drifted', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 29, maker: 'huawei' });

  expect((await fleet.provision()).error).toMatchObject({
    code: 'ANDROID_UNSUPPORTED',
    message: expect.stringContaining('hides the names'),
  });

  expect(tablet.starts).toBe(0);
  await fleet.import([{ ssid: 'Home', password: 'my own network' }], { replace: true });
  expect(await fleet.drift()).toEqual(['unconfirmed']);
});

test('the plan warns of an MDM, and a prune names the entries that apps made', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 33, deviceOwner: true });
  const byApp = tablet
    .readStore()
    .toString()
    .replace('"CreatorUid" value="1000"', '"CreatorUid" value="10123"')
    .replace('android.uid.system:1000', 'com.example.mdm');
  await tablet.replaceStore(byApp);

  const { warningDetails } = await fleet.provision({ dryRun: true, prune: true });

  expect(warningDetails).toMatchObject([
    { code: 'device-owner' },
    { code: 'removes-app-networks', message: expect.stringMatching(/"Home".*com.example.mdm/) },
  ]);
});
