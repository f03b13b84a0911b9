import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { makeCa } from '../support/make-ca.js';
import { flats, namesOn, STAFF } from '../support/networks.js';

const OLD_CONF = '/data/misc/wifi/wpa_supplicant.conf';
const block = (ssid: string, psk: string) => `\nnetwork={\n\tssid="${ssid}"\n\tpsk="${psk}"\n}\n`;

test.each([
  { api: 25, root: 'magisk' },
  { api: 33, root: 'magisk' },
  { api: 31, root: 'none' },
] as const)(
  'retiring %j leaves only its own networks, and nothing fills it again',
  async (options) => {
    const fleet = await Fleet.create({ networks: [...flats(1), STAFF] });
    await fleet.services.networks.set(toSsid('Staff'), { caCert: makeCa('Campus').pem }, 'test');
    const tablet = await fleet.add(options);
    const devices = [tablet.serial];
    await fleet.provision({ withoutRoot: true });
    await fleet.import(flats(2));
    tablet.addNetwork({ name: 'Flat 2', password: 'door-secret-2' });
    expect((await fleet.run('retire', { devices, dryRun: true })).counts).toEqual({
      'would-change': 1,
    });
    expect((await fleet.services.devices.get(tablet.serial)).lifecycle).toBe('active');

    expect((await fleet.run('retire', { devices })).counts).toEqual({ provisioned: 1 });

    expect(namesOn(tablet)).toEqual(['Home']);
    expect(tablet.strayFiles()).toEqual([]);
    expect((await fleet.services.devices.get(tablet.serial)).lifecycle).toBe('retired');
    expect((await fleet.provision()).status).toBe('unchanged');
    expect((await fleet.provision({ devices })).error?.code).toBe('TABLET_RETIRED');
    expect((await fleet.rollback({ devices })).error?.code).toBe('TABLET_RETIRED');
    expect(namesOn(tablet)).toEqual(['Home']);
  },
);

test('retiring clears the conf file that Android 7 left behind, and keeps it usable', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const conf = `update_config=1\n${block('Flat 1', 'door-secret-1')}${block('Home', 'my own network')}`;
  const tablet = await fleet.add({ api: 27, sideFiles: { [OLD_CONF]: Buffer.from(conf) } });

  const { counts } = await fleet.run('retire', { devices: [tablet.serial] });

  expect(counts).toEqual({ provisioned: 1 });
  expect(readFileSync(tablet.hostPath(OLD_CONF), 'utf8')).toBe(
    `update_config=1\n${block('Home', 'my own network')}`,
  );
  expect((await tablet.shell(`stat -c '%u %g %a' ${OLD_CONF}`, { root: true })).stdout).toBe(
    '1010 1010 660\n',
  );
});

test('a tablet whose retiring fails is not retired', async () => {
  const fleet = await Fleet.create({ networks: flats(1) });
  const tablet = await fleet.add();
  await fleet.provision();
  tablet.faults.truncatesPushes = true;

  expect((await fleet.run('retire', { devices: [tablet.serial] })).counts).toEqual({ failed: 1 });

  expect((await fleet.services.devices.get(tablet.serial)).lifecycle).toBe('active');
});
