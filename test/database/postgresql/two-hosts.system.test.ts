import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { openServices } from '../../../src/cli/services.js';
import { Settings } from '../../../src/common/settings.js';
import { Fleet } from '../../support/fleet.js';
import { type Postgres, startPostgres } from '../../support/postgres.js';
import { closeAfterTest } from '../../support/site.js';
import { Site } from '../../support/wifleet.js';
import { Rack } from '../../virtual-tablet/index.js';

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres?.stop());
Site.createDatabase = () => postgres.createDatabase();

test('two hosts of one database each have a station "local" of their own', async () => {
  const office = await Fleet.create({ env: { WIFLEET_HOST_NAME: 'office' } });
  const rack = closeAfterTest(await Rack.start());
  const env = { ...office.site.env, ...rack.env, WIFLEET_HOST_NAME: 'annex' };
  const annex = closeAfterTest(await openServices(new Settings(env)));
  const twin = { serial: '0123456789ABCDEF', usbPath: '1-1.1' };
  await office.add(twin);
  await rack.add(twin);
  const { serial } = await office.audit();
  await office.services.devices.set(serial, { name: 'Ours' }, 'test');

  expect(await annex.devices.list()).toMatchObject([
    { name: null, attached: true, station: 'local', host: 'annex' },
    { name: 'Ours', attached: false, station: 'local', host: 'office' },
  ]);
  await rack.stopServer();
  const { devices } = await (await annex.audit.start({ devices: ['Ours'] }, {}, 'test')).done;
  expect(devices).toMatchObject([{ error: { code: 'NOT_ATTACHED' } }]);
});

test('an imported tablet is seen at whichever host it is plugged into', async () => {
  const office = await Fleet.create({ env: { WIFLEET_HOST_NAME: 'office' } });
  const { deviceImports, devices } = office.services;
  await deviceImports.importFile(Buffer.from('serial,name\nha1,Desk\nHA2,Van\n'), {}, 'test');
  await deviceImports.importFile(Buffer.from('serial,name\nha1,Van\nHA2,Desk\n'), {}, 'test');
  const tablet = await office.add({ serial: 'HA1' });
  await devices.list();
  tablet.unplug();

  expect(await devices.get('Van')).toMatchObject({ host: 'office', seenAt: expect.any(String) });
  tablet.plug();
  expect(await office.audit()).toMatchObject({ serial: 'HA1', name: 'Van' });
});
