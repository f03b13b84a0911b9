import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

const APIS = [25, 27, 36, 22, 23, 24, 26, 28, 29, 30, 31, 32, 33, 34, 35];
const EVERY_SECURITY = [
  { ssid: 'Open', security: 'open' },
  { ssid: 'Wep', security: 'wep', password: 'abcde' },
  { ssid: 'Wpa2', security: 'wpa2', password: 'two-secret', hidden: 'yes' },
  { ssid: 'Wpa3', security: 'wpa3', password: 'three-secret' },
  { ssid: 'Owe', security: 'owe' },
  {
    ssid: 'Eap',
    security: 'eap',
    password: 'eap-secret',
    identity: 'staff',
    domain: 'example.edu',
  },
];

test.each(APIS)(
  'API %i holds every security type that it can, and is then left alone',
  async (api) => {
    const fleet = await Fleet.create({ networks: EVERY_SECURITY });
    const tablet = await fleet.add({ api });

    const result = await fleet.provision();

    const unsupported = api < 29 ? ['Owe', 'Wpa3'] : [];
    expect(result.error).toBeUndefined();
    expect(result.status).toBe('provisioned');
    expect(
      result.findings.filter(({ kind }) => kind === 'unsupported').map(({ ssid }) => ssid),
    ).toEqual(unsupported);
    const held = EVERY_SECURITY.filter(({ ssid }) => !unsupported.includes(ssid));
    expect(tablet.loaded.map(({ name, security }) => `${name} ${security}`).sort()).toEqual(
      [...held.map(({ ssid, security }) => `${ssid} ${security}`), 'Home wpa2'].sort(),
    );
    expect(tablet.holds('Wpa2', 'two-secret') && tablet.holds('Home', 'my own network')).toBe(true);
    expect(tablet.storeStat()).toMatchObject(
      api < 26 ? { gid: 1010, mode: 0o660 } : { uid: 1000, gid: 1000, mode: 0o600 },
    );
    expect(tablet.storePath.includes('apexdata')).toBe(api >= 30);
    expect(tablet.radio).toEqual({
      airplane: false,
      wifiSwitch: true,
      wifiUp: true,
      frameworkUp: true,
    });
    expect(tablet.strayFiles()).toEqual([]);
    expect(tablet.requests.join()).not.toMatch(/secret|Wpa2/);
    await until(async () => (await tablet.processCount()) === 0);

    tablet.save();
    await tablet.reboot();
    const { switches } = tablet;
    expect((await fleet.audit()).status).toBe('in-sync');
    expect((await fleet.provision()).status).toBe('unchanged');
    expect(tablet.switches).toBe(switches);
  },
);

test.each([25, 27, 34])('awkward values arrive byte for byte on API %i', async (api) => {
  const networks = [
    { ssid: `a b$HOME\`id\`'"`, password: `$(reboot) \`id\` '"\\` },
    { ssid: 'quote and hash', password: 'ab"cd#ef"gh' },
    { ssid: 'raw key', password: '0123456789abcdef'.repeat(4) },
    { ssid: ' edges ', password: 'ends in a space ' },
    { ssid: 'Café <&> 寮', password: 'pässwörd <&>' },
    { ssid: 'x" BSSID: y', password: 'looks like dumpsys' },
  ];
  const fleet = await Fleet.create({ networks });
  const tablet = await fleet.add({ api });

  expect((await fleet.provision()).status).toBe('provisioned');

  expect(networks.filter(({ ssid, password }) => !tablet.holds(ssid, password))).toEqual([]);
  tablet.save();
  expect(await fleet.drift()).toEqual([]);
});

test.each(['aosp', 'magisk', 'adbd', 'adbd-on-request'] as const)('root by %s', async (root) => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ root });
  expect((await fleet.provision()).status).toBe('provisioned');
  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
});

test('a conf file holds derived keys, and keeps its header', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  const header = tablet.readStore().toString().split('network={')[0].trim();

  await fleet.provision();

  expect(tablet.readStore().toString()).toContain(header);
  expect(tablet.readStore().toString()).not.toContain('door-secret');
});

test('more hidden networks than Android probes give a warning', async () => {
  const fleet = await Fleet.create({
    networks: flats(17).map((flat) => ({ ...flat, hidden: 'yes' })),
  });
  await fleet.add();
  expect((await fleet.provision({ dryRun: true })).warnings).toEqual([
    expect.stringMatching(/17 hidden.*only 16/),
  ]);
});

test('Android 5.0 is refused', async () => {
  const fleet = await Fleet.create();
  await fleet.add({ api: 21 });
  expect((await fleet.provision()).error?.code).toBe('ANDROID_UNSUPPORTED');
});

describe('XML stores', () => {
  test('a leftover .bak is the store, and is gone afterwards', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api: 27 });
    const path = tablet.hostPath(tablet.storePath);
    const real = tablet.readStore();
    tablet.faults.onRequest = (_, service) => {
      if (service !== 'sync:') return;
      writeFileSync(`${path}.bak`, real);
      writeFileSync(path, '<half');
    };

    expect((await fleet.provision()).status).toBe('provisioned');

    expect(existsSync(`${path}.bak`)).toBe(false);
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
  });

  test("Android 10's checksum sidecar does not cost the networks", async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api: 29, storeVersion: 1 });
    const sidecar = `${tablet.hostPath(tablet.storePath)}.encrypted-checksum`;
    const oldChecksum = readFileSync(sidecar);

    expect((await fleet.provision()).status).toBe('provisioned');

    await tablet.reboot();
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(readFileSync(sidecar)).not.toEqual(oldChecksum);
  });

  test('a tablet with no store yet gets one', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api: 30, store: null });
    expect((await fleet.provision()).status).toBe('provisioned');
    expect(namesOn(tablet)).toEqual(['Flat 1', 'Flat 2', 'Flat 3']);
  });

  const versioned = (version: number, rest = '') =>
    `<WifiConfigStoreData><int name="Version" value="${version}" />${rest}<NetworkList /></WifiConfigStoreData>`;
  test.each([
    ['STORE_BINARY', 'ABX\0\x10\x32'],
    ['STORE_UNPARSEABLE', '<WifiConfigStoreData><int name="Version" value="1" /><Netw'],
    ['STORE_VERSION', versioned(9)],
    ['STORE_VERSION', versioned(2, '<Integrity />')],
  ])('%s is refused before any change', async (code, store) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api: 29, store });

    expect((await fleet.provision()).error?.code).toBe(code);

    expect(tablet.switches).toBe(0);
    expect(tablet.readStore().toString()).toBe(store);
  });

  test('encrypted secrets are kept, until the catalogue has a new password', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api: 31 });
    await fleet.provision();
    tablet.encryptSecrets();

    const audit = await fleet.audit();
    expect(audit.status).toBe('in-sync');
    expect(audit.findings.filter(({ kind }) => kind === 'not-comparable')).toHaveLength(3);
    expect((await fleet.provision()).status).toBe('unchanged');

    await fleet.setPassword('Flat 2', 'a-new-secret');
    expect(await fleet.provision()).toMatchObject({
      status: 'provisioned',
      changes: { changed: 1 },
    });
    expect(tablet.holds('Flat 2', 'a-new-secret') && tablet.holds('Home', 'my own network')).toBe(
      true,
    );
  });
});

describe('recovery', () => {
  test.each([25, 27, 33])(
    'API %i is written there, and confirmed by the next audit',
    async (api) => {
      const fleet = await Fleet.create();
      const tablet = await fleet.add({
        api,
        recovery: { dataMounted: true, systemMounted: false },
      });

      expect((await fleet.provision()).status).toBe('written');
      expect((await fleet.provision()).status).toBe('written');
      expect(await fleet.drift()).toEqual(['unconfirmed']);
      expect((await fleet.services.devices.get(tablet.serial)).state).toBe('unconfirmed');
      expect(tablet.strayFiles()).toEqual([]);

      tablet.setState('device');
      await tablet.settled();
      expect((await fleet.audit()).status).toBe('in-sync');
      expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
      expect((await fleet.services.devices.get(tablet.serial)).state).toBe('in-sync');
    },
  );

  test('an unmounted /data is refused', async () => {
    const fleet = await Fleet.create();
    await fleet.add({ recovery: { dataMounted: false, systemMounted: true } });
    expect((await fleet.provision()).error).toMatchObject({
      code: 'NOT_MOUNTED',
      message: expect.stringContaining('TWRP'),
    });
  });
});
