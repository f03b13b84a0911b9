import { expect, test } from '@jest/globals';
import { ssidLabel, toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { inDays, makeCa } from '../support/make-ca.js';

const password = 'some-password';
const RAW_KEY = 'ab'.repeat(32);

async function withNetworks(...names: string[]) {
  const { services } = await Fleet.create({ networks: names.map((ssid) => ({ ssid, password })) });
  return services;
}

const codes = ({ warnings = [] }: { warnings?: { code: string }[] }) =>
  warnings.map(({ code }) => code);

test('a search ignores accents, capitals and spaces', async () => {
  const { networks } = await withNetworks('Müller', 'Flat 127', 'Straße 9', 'Łódź', 'ガス', 'カス');
  const found = async (search: string) =>
    (await networks.find({ search })).map(({ ssid }) => ssidLabel(ssid));
  expect(await found('muller')).toEqual(['Müller']);
  expect(await found('Flat127')).toEqual(['Flat 127']);
  expect(await found('strasse')).toEqual(['Straße 9']);
  expect(await found('LODZ')).toEqual(['Łódź']);
  expect(await found('ガス')).toEqual(['ガス']);
});

test('a pasted space is warned of, and the name can be corrected', async () => {
  const { networks, activity } = await withNetworks('Flat 1');
  const add = (name: string) => networks.set(toSsid(name), { password, note: 'kept' }, 'test');
  const rename = (from: string, to: string) =>
    networks.set(toSsid(from), {}, 'test', { renameTo: toSsid(to) });
  expect(codes(await add('Flat 1 '))).toEqual(['doubtful-text', 'similar-name']);
  await expect(rename('Flat 1 ', 'Flat 1')).rejects.toMatchObject({ code: 'CONFLICT' });
  await expect(rename('Flat 1 ', '')).rejects.toMatchObject({ code: 'INVALID_INPUT' });

  await add('Flat 2 ');
  expect(codes(await rename('Flat 2 ', 'Flat 2'))).toEqual([]);
  expect(await networks.get(toSsid('Flat 2'))).toMatchObject({ password, note: 'kept' });
  await expect(networks.get(toSsid('Flat 2 '))).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect((await activity.ofNetwork(toSsid('Flat 2'))).changes).toMatchObject([
    { action: 'rename' },
  ]);
});

test('a derived key is warned of, and does not survive a new name', async () => {
  const { networks } = await withNetworks('Flat 1');
  const flat = toSsid('Flat 1');
  expect(codes(await networks.set(flat, { password: RAW_KEY }, 'test'))).toEqual(['derived-key']);
  const options = { renameTo: toSsid('Flat 2') };
  await expect(networks.set(flat, {}, 'test', options)).rejects.toThrow(
    'derived from the old name',
  );
  expect((await networks.set(flat, { password }, 'test', options)).outcome).toBe('changed');
});

test("a network's first group is warned of, and its second is not", async () => {
  const { networks } = await withNetworks('A', 'B');
  const regroup = (group: string, dryRun = false) =>
    networks.regroup([toSsid('A')], { mode: 'add', groups: [group], dryRun }, 'test');
  expect(codes(await regroup('north', true))).toEqual(['first-group']);
  expect(codes(await regroup('north'))).toEqual(['first-group']);
  expect(codes(await regroup('south'))).toEqual([]);
  const set = (name: string) => networks.set(toSsid(name), { password, groups: ['north'] }, 'test');
  expect(codes(await set('B'))).toEqual(['first-group']);
  expect(codes(await set('New'))).toEqual([]);
});

test('the preview for Android 7.1 names what such a tablet never gets, and leaves it out', async () => {
  const { networks, secrets } = await withNetworks('Old');
  await networks.set(toSsid('Modern'), { security: 'wpa3', password }, 'test');
  const preview = await secrets.preview([], true);
  expect(preview).toContain('# Left out: "Modern". WPA3 needs Android 10');
  expect(preview.match(/ssid=.*/g)).toEqual(['ssid="Old"']);
});

test("a server's own certificate as the CA is warned of, unless its CA comes with it", async () => {
  const fleet = await Fleet.create({ networks: [] });
  const server = makeCa('radius.example.edu', inDays(365), 'Campus CA').pem;
  const login = { security: 'eap', password, identity: 'cart', domain: 'example.edu' };
  const imported = await fleet.import([{ ssid: 'Staff', ...login, ca_cert: server }]);
  expect(codes(imported)).toEqual(['not-a-ca']);
  const warningOf = async (caCert: string) =>
    (await fleet.services.networks.set(toSsid('Staff'), { caCert }, 'test')).network.ca?.warning;
  expect(await warningOf(server)).toContain("a server's own certificate");
  expect(await warningOf(server + makeCa('Campus CA').pem)).toBeNull();
});

test('a derived key that is taken from a tablet is warned of', async () => {
  const fleet = await Fleet.create({ networks: [{ ssid: 'Keyed', password: RAW_KEY }] });
  await fleet.add({ serial: 'T1', api: 28 });
  await fleet.provision();
  await fleet.services.networks.remove([toSsid('Keyed')], 'test');
  const report = await fleet.services.adoption.importFrom('T1', {}, 'test');
  expect(report.warnings).toContainEqual({
    code: 'derived-key',
    message: expect.stringContaining('"Keyed"'),
  });
});

test("a tablet's hotspot and WEP 802.1X blocks are named, and not taken", async () => {
  const fleet = await Fleet.create({ networks: [] });
  const store = [
    ['ssid="Home"', `psk="${password}"`],
    ['ssid="Own"', `psk="${password}"`, 'mode=2'],
    ['ssid="DIRECT-ab"', `psk="${password}"`, 'disabled=2'],
    ['ssid="Old"', 'key_mgmt=IEEE8021X', 'eap=PEAP', 'identity="me"', `password="${password}"`],
  ].map((lines) => `network={\n${lines.join('\n')}\n}\n`);
  await fleet.add({ serial: 'T1', api: 23, store: store.join('') });
  const report = await fleet.services.adoption.importFrom('T1', {}, 'test');
  expect(report.added).toBe(1);
  expect(report.warnings.map(({ message }) => message).join('\n')).toMatch(
    /"Own".*hotspot.*\n.*"DIRECT-ab".*hotspot.*\n.*"Old".*802.1X with WEP/,
  );
});
