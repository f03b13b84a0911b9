import { expect, test } from '@jest/globals';
import { openServices } from '../../src/cli/services.js';
import { Settings } from '../../src/common/settings.js';
import type { NetworkPatch } from '../../src/wifi/network.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { makeCa } from '../support/make-ca.js';
import { closeAfterTest } from '../support/site.js';

const PLAIN: Record<string, NetworkPatch> = {
  'Flat 1': { password: '00123456', groups: ['north'], priority: 3 },
  Lobby: { security: 'open', hidden: true, note: 'a; b' },
  eduroam: { security: 'eap', password: 'cart-secret', identity: 'cart', domain: 'example.edu' },
};

// What release 0.1.0 gives for those networks, under this key.
const WIFLEET_KEY = '07'.repeat(32);
const RELEASED = {
  digest: '166fb17c3757cd80e2925ec09dd0bf5c4ce3aa3800172e1e22ac3dbc6e29321d',
  marks: ['a8661d8b', 'd37ad3b6', '321291ba'],
  csv:
    '\ufeffssid,password,security,hidden,priority,groups,note,eap_method,identity,anonymous_identity,phase2,domain,escaped\r\n' +
    'eduroam,cart-secret,eap,no,0,,,peap,cart,,mschapv2,example.edu,\r\n' +
    "Flat 1,'00123456,wpa2,no,3,north,,,,,,,password\r\n" +
    'Lobby,,open,yes,0,,"a; b",,,,,,\r\n',
};

async function plainFleet() {
  const fleet = await Fleet.create({ networks: [], env: { WIFLEET_KEY } });
  const set = (name: string, patch: NetworkPatch) =>
    fleet.services.networks.set(toSsid(name), patch, 'test');
  for (const [name, patch] of Object.entries(PLAIN)) await set(name, patch);
  return { fleet, set, ...fleet.services };
}

test('each option moves the digest; with none, it, the marks and the export are as released', async () => {
  const { fleet, set, ...services } = await plainFleet();
  const state = async ({ catalogue, secrets } = services) => {
    const current = await catalogue.current();
    return {
      digest: current.wantedFor([]).digest,
      marks: current.sorted.map((network) => current.passwordHash(network)),
      csv: String((await secrets.exportCsv(undefined, 'test')).csv),
    };
  };
  expect(await state()).toEqual(RELEASED);

  const options = {
    caCert: makeCa('Campus').pem,
    proxy: 'proxy:80',
    proxyBypass: 'localhost',
    mac: 'device',
    metered: false,
    autoJoin: false,
  };
  const digests = new Set([RELEASED.digest]);
  for (const [name, value] of Object.entries(options)) {
    await set('eduroam', { [name]: value });
    digests.add((await state()).digest);
  }
  expect(digests.size).toBe(7);
  const reopened = closeAfterTest(await openServices(new Settings(fleet.site.env)));
  expect((await reopened.networks.get(toSsid('eduroam'))).options).toEqual(options);
  expect(await state(reopened)).toEqual({ ...(await state()), marks: RELEASED.marks });

  await set('eduroam', { caCert: null, proxy: null, mac: null, metered: null, autoJoin: true });
  expect(await state()).toEqual(RELEASED);
});

test('an absent column keeps an option, an empty cell clears it, and undo spares a later edit', async () => {
  const { fleet, set, networks, undo } = await plainFleet();
  const optionsOf = async (name: string) => (await networks.get(toSsid(name))).options;
  await set('Lobby', { proxy: 'proxy:80', metered: true });
  await fleet.import([
    { ssid: 'Lobby', metered: '', mac: 'random' },
    { ssid: 'Flat 1', mac: 'device' },
    { ssid: 'eduroam', mac: 'device' },
  ]);
  expect(await optionsOf('Lobby')).toEqual({ proxy: 'proxy:80', mac: 'random' });

  await set('eduroam', { autoJoin: false });
  expect(await undo.undoLastImport('test')).toMatchObject({ restored: 3, kept: [] });
  expect(await optionsOf('eduroam')).toEqual({ autoJoin: false });
  expect(await optionsOf('Lobby')).toEqual({ proxy: 'proxy:80', metered: true });
  expect(await optionsOf('Flat 1')).toBeUndefined();
});

test('several networks are regrouped as one change, or not at all', async () => {
  const { networks, activity } = await plainFleet();
  const regroup = (names: string[], mode, ...groups: string[]) =>
    networks.regroup(names.map(toSsid), { mode, groups }, 'test').then(({ changed }) => changed);
  const groups = async () => (await networks.find({})).map((network) => network.groups.join());

  expect(await regroup(['Flat 1', 'Lobby', 'Lobby'], 'add', ' North')).toEqual(['Lobby']);
  await regroup(['Flat 1', 'Lobby'], 'add', 'Cafe\u0301');
  expect(await networks.find({ group: 'CAFE\u0301' })).toHaveLength(2);
  await regroup(['Lobby', 'eduroam'], 'remove', 'NORTH');
  await expect(regroup(['Lobby', 'Gone'], 'replace', 'x')).rejects.toThrow('has no "Gone"');
  await expect(regroup(['Lobby'], 'add', 'a|b')).rejects.toThrow('cannot hold');
  await expect(regroup(['Lobby'], 'add', ' ')).rejects.toThrow('Name a group');
  expect(await regroup(['eduroam'], 'replace')).toEqual([]);
  expect(await groups()).toEqual(['', 'café,north', 'café']);
  await regroup(['Flat 1', 'Lobby'], 'replace');
  expect(await groups()).toEqual(['', '', '']);

  const { items, total } = await activity.list({ offset: 0, limit: 10 });
  expect(total).toBe(3 + 4);
  expect(items.map(({ summary }) => summary)).toContain(
    'Put 2 networks in "café": "Flat 1", "Lobby"',
  );
});
