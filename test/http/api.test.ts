import { expect, test } from '@jest/globals';
import { serveApi } from '../support/api.js';
import { flats, namesOn, THREE_FLATS_AND_HOME, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';
import { until } from '../support/wifleet.js';

test('networks are added, searched, paged, edited, revealed and removed', async () => {
  const { api } = await serveApi(await newSite());
  await api
    .post('/api/imports')
    .attach('file', toCsv(flats(12)), 'flats.csv')
    .expect(200);
  const { body: added } = await api
    .post('/api/networks')
    .send({ ssid: 'Lab/1', password: 'lab-secret', groups: ['Lab'] })
    .expect(201);
  const path = `/api/networks/${added.ssidHex}`;

  await api.post('/api/networks').send({ ssid: 'Lab/1', password: 'lab-secret' }).expect(409);
  const page = await api.get('/api/networks?search=flat&offset=8&limit=2');
  expect(page.body).toMatchObject({ total: 12, items: [{ ssid: 'Flat 9' }, { ssid: 'Flat 10' }] });
  await api.patch(path).send({ priority: 5 }).expect(200);
  expect((await api.get('/api/networks?sort=priority&order=desc')).body.items[0]).toEqual({
    ...added,
    priority: 5,
  });
  expect((await api.get('/api/groups')).body.items).toEqual([
    { name: 'lab', networks: 1, tablets: 0 },
  ]);
  expect((await api.post(`${path}/reveal`)).body).toEqual({ password: 'lab-secret' });
  await api.delete(path).expect(204);
  await api.get(path).expect(404);

  const { items } = (await api.get('/api/activity')).body;
  expect(items.map(({ action }) => action)).toEqual([
    'remove',
    'reveal',
    'edit',
    'add',
    'import',
    'create-token',
  ]);
  expect(items[1].actor).toMatch(/^admin/);
});

test('bad requests get problem details that repeat no secret', async () => {
  const { api, program } = await serveApi(await newSite());
  const answers = [
    await api.post('/api/networks').send({ ssid: 'A', pasword: 'typo-secret' }),
    await api.post('/api/networks').send({ ssid: 'A', password: 'secret' }),
    await api.post('/api/networks').type('json').send('{"password": broken-secret}'),
    await api.post('/api/networks').send({ ssid: 'A', password: 'secret'.repeat(100_000) }),
    await api.post('/api/runs').send({ kind: 'audit', all: true, prune: true }),
    await api.post('/api/runs').send({ kind: 'provision' }),
    await api
      .post('/api/imports?dryrun=true')
      .type('text/csv')
      .send(toCsv(flats(1))),
    await api
      .post('/api/imports')
      .type('text/csv')
      .send(Buffer.alloc(21 * 1024 * 1024, 'a')),
    await api.get('/api/nothing'),
  ];

  expect(answers.map(({ status, body }) => `${status} ${body.code}`)).toEqual([
    ...Array(3).fill('400 INVALID_INPUT'),
    '413 TOO_LARGE',
    ...Array(3).fill('400 INVALID_INPUT'),
    '413 TOO_LARGE',
    '404 NOT_FOUND',
  ]);
  expect(answers[0].body.detail).toContain('pasword');
  for (const { type, text } of answers) {
    expect(type).toBe('application/problem+json');
    expect(text + program.stderr).not.toContain('secret');
  }
  expect((await api.get('/api/networks')).body.total).toBe(0);
});

test('a dryRun in the wrong place is refused, never ignored', async () => {
  const site = await newSite();
  const { api } = await serveApi(site);
  const tablet = await site.rack.add();
  await api
    .post('/api/imports')
    .type('text/csv')
    .send(toCsv(flats(1)));
  const network = `/api/networks/${Buffer.from('Flat 1').toString('hex')}`;

  await api.post('/api/runs?dryRun=true').send({ kind: 'provision', all: true }).expect(400);
  await api.post('/api/imports/undo?dryRun=true').expect(400);
  await api.post('/api/imports/undo').type('form').send('{"dryRun":true}').expect(400);
  await api.delete(`${network}?dryRun=true`).expect(400);
  await api.delete(network).send({ dryRun: true }).expect(400);
  expect((await api.post('/api/imports/undo').send({ dryRun: true })).body.removed).toBe(1);

  await api.get(network).expect(200);
  expect(tablet.switches).toBe(0);
});

test('a run answers 202, streams its steps, and is in the history after a restart', async () => {
  const site = await newSite();
  const server = await serveApi(site);
  const { api } = server;
  const stream = await server.listen();
  const tablet = await site.rack.add({ serial: 'T1', api: 28 });
  await until(async () => (await api.get('/api/devices')).body.items[0]?.release === '9');
  await api
    .post('/api/imports')
    .type('text/csv')
    .send(toCsv(flats(3)));

  const run = await server.run({ kind: 'provision', all: true });

  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
  await until(() => stream.events().some((event) => event.run?.status === 'finished'));
  const steps = stream.events().flatMap((event) => event.device?.step ?? []);
  expect([...new Set(steps)]).toEqual([
    'probe',
    'read',
    'quiet',
    'backup',
    'push',
    'install',
    'start',
    'verify',
  ]);
  expect(stream.text).not.toContain('secret');

  expect((await server.stop()).code).toBe(0);
  const again = await serveApi(site);
  expect((await again.api.get(`/api/runs/${run.id}`)).body).toEqual(run);
  expect((await again.api.get('/api/devices/T1/backups')).body.items).toMatchObject([
    { runId: run.id, first: true },
  ]);
  await again.run({ kind: 'rollback', devices: ['T1'], run: run.id });
  expect((await again.api.get('/api/runs?device=T1')).body.items.map(({ kind }) => kind)).toEqual([
    'rollback',
    'provision',
  ]);
  expect((await again.api.get('/api/drift.csv')).text).toMatch(/T1,.*missing,yes,Flat 1/);
});

test('two services and the command line share one catalogue, and lose no write', async () => {
  const site = await newSite();
  const servers = await Promise.all([serveApi(site), serveApi(site)]);
  const stream = await servers[0].listen();

  await Promise.all([
    ...flats(30).map((flat, n) => servers[n % 2].api.post('/api/networks').send(flat).expect(201)),
    ...[1, 2, 3].map((n) => site.run('networks', 'set', `Open ${n}`, '--security', 'open')),
  ]);

  for (const { api } of servers) expect((await api.get('/api/networks')).body.total).toBe(33);
  await until(() => stream.events().some(({ what }) => what === 'networks'));
});

test("one service can cancel another process's run", async () => {
  const site = await newSite();
  const { api } = await serveApi(site);
  (await site.rack.add()).faults.hang = true;
  const program = site.start(['audit', '--json'], { env: { WIFLEET_TIMEOUT_SCALE: '10' } });
  const { id } = await until(async () => (await api.get('/api/runs?running=true')).body.items[0]);

  await api.post(`/api/runs/${id}/cancel`).expect(202);

  expect((await program.done).json.status).toBe('cancelled');
});

test('SIGTERM lets a run finish the tablet that it has made quiet', async () => {
  const site = await newSite();
  const { api, program } = await serveApi(site);
  const tablet = await site.rack.add();
  await api
    .post('/api/imports')
    .type('text/csv')
    .send(toCsv(flats(3)));
  tablet.faults.onRequest = (_, service) =>
    service === 'sync:' && program.child.kill() && until(() => program.stderr.includes('Stopping'));

  await api.post('/api/runs').send({ kind: 'provision', all: true }).expect(202);

  expect((await program.done).code).toBe(0);
  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
});

test('with no adb the service starts, and says how to get it', async () => {
  const site = await newSite();
  await site.rack.stopServer();
  const { api, program, url, port } = await serveApi(site);

  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await until(() => program.stderr.includes('adb is not installed'));
  expect((await api.get('/api/stations')).body.items).toMatchObject([
    { healthy: false, error: { code: 'ADB_NOT_INSTALLED' } },
  ]);
  expect((await site.run('serve', '--port', String(port))).stderr).toMatch(/CANNOT_LISTEN.*--port/);
});

test('a JSON list is imported when it is sent as JSON', async () => {
  const { api } = await serveApi(await newSite());
  const { body } = await api.post('/api/imports').send(flats(2)).expect(200);
  expect(body).toMatchObject({ format: 'json', added: 2 });
});
