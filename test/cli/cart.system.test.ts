import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { serveApi } from '../support/api.js';
import { Fleet } from '../support/fleet.js';
import { closeAfterTest } from '../support/site.js';

test('a cart is run from the command line', async () => {
  const fleet = await Fleet.create();
  const { site } = fleet;
  const [here, away] = [
    await fleet.add({ serial: 'HERE', sleepScale: 0.02 }),
    await fleet.add({ serial: 'AWAY' }),
  ];
  await fleet.run('provision');
  away.unplug();
  await fleet.setPassword('Flat 1', 'a new password');
  const file = site.file('cart.csv', 'serial,name\nHERE,Desk\nAWAY,Van\n');

  expect(await site.run('devices', 'import', file, '--dry-run')).toMatchObject({ code: 2 });
  expect((await site.run('devices', 'import', file)).stdout).toContain('0 added, 2 changed');
  expect((await site.run('devices', 'identify', 'desk')).stdout).toContain('HERE: Look for');
  expect(here.screen[0]).toBe('on');
  expect((await site.run('devices', '--bring-in')).stdout).toMatch(
    /^ID .*OUT OF DATE SINCE.*\nAWAY +Van +out-of-date +\d{4}-.*\n$/,
  );
  const set = await site.run('devices', 'set', 'Van', '--without-root', 'yes', '--name=', '--json');
  expect(set.json).toMatchObject({ withoutRoot: true, name: null });
  const output = join(site.folder, 'out.csv');
  await site.run('devices', 'export', '--output', output);
  expect(parse(readFileSync(output), { bom: true, columns: true })).toMatchObject([
    { serial: 'AWAY', attached: 'no', out_of_date_since: expect.stringMatching(/Z$/) },
    { serial: 'HERE', name: 'Desk', attached: 'yes', wifi_mac: here.mac, root: 'yes' },
  ]);
});

test('listing tablets asks the adb server for its list once', async () => {
  const { site } = await Fleet.create({ networks: [] });
  let connections = 0;
  const relay = createServer((client) => {
    connections += 1;
    const server = connect(site.rack.port, '127.0.0.1');
    for (const socket of [client, server]) socket.on('error', () => undefined);
    client.pipe(server).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  closeAfterTest({ close: async () => void relay.close() });
  const env = { ANDROID_ADB_SERVER_PORT: String((relay.address() as { port: number }).port) };

  expect((await site.start(['devices'], { env }).done).code).toBe(0);
  expect(connections).toBe(1);
});

test('the API imports, exports and identifies, and a viewer only looks', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ serial: 'T1', sleepScale: 0.02 });
  const { api, as, tokenFor } = await serveApi(fleet.site);
  const viewer = as(await tokenFor('viewer', 'viewer'));
  const upload = (query: string, file: string) =>
    api.post(`/api/devices/import${query}`).type('text/csv').send(file);

  expect((await upload('', 'serial,name\n,x\n')).body).toMatchObject({
    code: 'IMPORT_INVALID',
    errors: [{ row: 2 }],
  });
  await upload('', 'serial,name\nT1,Desk\n').expect(200);
  await upload('?dryRun=true', 'serial,name\nT1,Other\n').expect(200);
  expect((await viewer.get('/api/devices.csv').expect(200)).text).toContain('\r\nT1,Desk,');
  await viewer.post('/api/devices/Desk/identify').expect(403);
  expect(tablet.screen).toEqual([]);
  expect((await api.post('/api/devices/Desk/identify').expect(200)).body.id).toBe('T1');
  expect(tablet.screen[0]).toBe('on');
  expect((await api.patch('/api/devices/T1').send({ withoutRoot: true })).body.withoutRoot).toBe(
    true,
  );
});
