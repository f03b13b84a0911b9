import { expect, test } from '@jest/globals';
import { toAttachments, transportRequest } from '../../src/adb/attachment.js';
import { parseListing } from '../../src/adb/listing.js';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

const FIELDS = 'product:X 304 model:Lenovo_TB device:X304F';
const attachments = (...lines: string[]) =>
  toAttachments({ host: null, station: 'local' }, parseListing(`${lines.join('\n')}\n`));

test.each([
  ['HA1', 'device', 'usb:1-1.3', '1-1.3'],
  ['HA1', 'device', '1-1.3', '1-1.3'],
  ['HA1', 'recovery', '', null],
  ['HA1', 'device', 'usb:336592896X', '336592896X'],
  ['My device 1-2', 'device', '2-4', '2-4'],
  ['a long serial of a device offline', 'unauthorized', '', null],
  ['adb-HA1-x7 (2)._adb-tls-connect._tcp', 'device', '', null],
  ['Tablette-é', 'offline', '', null],
  ['[::1]:5555', 'device', '', null],
  ['HA1', 'dreaming', 'bus7/port2', 'bus7/port2'],
])('"%s %s %s" is read', (address, state, port, usbPath) => {
  for (const fields of [FIELDS, '']) {
    const line = [address.padEnd(22), state, port, fields, 'transport_id:7'].filter(Boolean);
    const [found] = attachments(line.join(' '));
    expect(found).toMatchObject({ address, state, usbPath, transportId: '7' });
    expect(found.model).toBe(fields && 'Lenovo TB');
    expect(transportRequest(found)).toBe(`host:transport:${address}`);
  }
});

test('a device that its serial cannot pick is picked by its port as printed, or by its id', () => {
  const found = attachments(
    'SAME device usb:1-1 transport_id:1',
    'SAME device 1-2 transport_id:2',
    'SAME device transport_id:3',
    'SAME device usb:1-4 transport_id:4',
    'SAME offline usb:1-4 transport_id:5',
    '(no serial number)     no permissions (not in plugdev); see [http://x/y] 1-6 transport_id:6',
    'A\ufffdB device transport_id:7',
  );
  expect(found.map(transportRequest)).toEqual([
    'host:transport:usb:1-1',
    'host:transport:1-2',
    'host:transport-id:3',
    'host:transport-id:4',
    'host:transport-id:5',
    'host:transport:1-6',
    'host:transport-id:7',
  ]);
  expect(found[5].state).toBe('no permissions');
});

test('twins with a space in their serial are provisioned where ports have no "usb:"', async () => {
  const fleet = await Fleet.create();
  fleet.site.rack.listing = 'libusb';
  const twins = [await fleet.add({ serial: 'TAB 10' }), await fleet.add({ serial: 'TAB 10' })];

  await fleet.run('provision');

  expect(twins.map(namesOn)).toEqual([THREE_FLATS_AND_HOME, THREE_FLATS_AND_HOME]);
  expect((await fleet.services.devices.list()).map(({ hub }) => hub)).toEqual(['1-1', '1-1']);
});

test('a tablet that failed to say who it is gets asked again', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  fleet.deadlines.list = 2000;
  fleet.deadlines.reconnect = 0;
  tablet.faults.hang = true;
  const state = async () => (await fleet.services.devices.list())[0].state;
  await until(async () => (await state()) === 'failed');

  tablet.faults.hang = false;

  await until(async () => (await state()) === 'new', 30_000);
  expect((await fleet.services.devices.list())[0]).toMatchObject({ api: 25, error: null });
});
