import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import supertest from 'supertest';
import { NO_ADB, serveAdbZip } from '../support/adb-zip.js';
import { serveApi } from '../support/api.js';
import { flats, toCsv } from '../support/networks.js';
import { closeAfterTest, newSite } from '../support/site.js';
import { type Site, until } from '../support/wifleet.js';

const LOCAL_ROUTES = ['service/key', 'service/key/saved', 'service/quit', 'database/restore'];

/** A service, and a browser that has followed its sign-in link. */
async function serveSignedIn(site: Site, ...args: string[]) {
  const server = await serveApi(site, ...args);
  const browser = supertest.agent(server.url);
  await browser.get(`/sign-in${new URL(server.link).search}`).expect(303);
  const get = async (path: string) => (await browser.get(`/api/${path}`).expect(200)).body;
  return { ...server, browser, get };
}

test('only an admin on this computer reaches the key, restores or quits', async () => {
  const site = await newSite();
  const { url, api, browser, token, get, program } = await serveSignedIn(site);
  const pastedToken = supertest.agent(url);
  await pastedToken.post('/sign-in').send({ token }).expect(204);
  const others = {
    // A proxy that adds no header looks like this.
    'a token': (path: string) => api.post(path),
    'a session from a token': (path: string) => pastedToken.post(path),
    'X-Forwarded-For': (path: string) => browser.post(path).set('X-Forwarded-For', '127.0.0.1'),
    Forwarded: (path: string) => browser.post(path).set('Forwarded', 'proto=https'),
    'another page': (path: string) => browser.post(path).set('Origin', 'http://127.0.0.1:1'),
  };

  for (const [who, post] of Object.entries(others)) {
    for (const route of LOCAL_ROUTES)
      expect({ who, route, status: (await post(`/api/${route}`)).status }).toEqual({
        who,
        route,
        status: 403,
      });
  }
  expect((await api.get('/api/service')).body.isLocal).toBe(false);
  expect(await get('service')).toMatchObject({ isLocal: true, keyCopy: 'unsaved' });

  const { body: key } = await browser.post('/api/service/key').expect(200);
  expect(key).toEqual(readFileSync(site.inHome('wifleet.key')));
  expect((await get('activity')).items[0].action).toBe('download-key');
  expect((await get('service')).keyCopy).toBe('unsaved');
  await browser.post('/api/service/key/saved').expect(204);
  expect((await get('service')).keyCopy).toBe('saved');
  await site.must('database', 'rotate-key');
  expect((await get('service')).keyCopy).toBe('unsaved');
  expect((await browser.post('/api/service/key')).body).toEqual(
    readFileSync(site.inHome('wifleet.key')),
  );

  await browser.post('/api/service/quit').expect(204);
  expect((await program.done).code).toBe(0);
});

test("adb is not fetched or taken until Google's terms are accepted", async () => {
  const standIn = closeAfterTest(await serveAdbZip({ 'platform-tools/adb': '#!/bin/sh\n' }));
  const { api } = await serveApi(await newSite({ ...NO_ADB, ...standIn.env }));

  await api.post('/api/service/adb/download').send({ acceptTerms: false }).expect(400);
  await api.post('/api/service/adb/upload').type('zip').send(standIn.zip).expect(400);

  expect(standIn.requests).toBe(0);
  await api.post('/api/service/adb/download').send({ acceptTerms: true }).expect(204);
});

test("a link's session that comes by the proxy's name is not on this computer", async () => {
  const { link, port } = await (await newSite()).serve('--allow-host', 'fleet.test');
  const service = supertest(`http://127.0.0.1:${port}`);
  const { headers } = await service.get(`/sign-in${new URL(link).search}`).expect(303);
  const ask = (path: string) => service.post(path).set('Cookie', headers['set-cookie']);

  await ask('/api/service/key').set('Host', 'fleet.test').expect(403);
  await ask('/api/doctor').set('Host', 'fleet.test').expect(200);
  await ask('/api/service/key').expect(200);
});

test('a new computer takes a backup with its key, and a restore that fails changes nothing', async () => {
  const old = await newSite();
  await old.must('import', old.file('a.csv', toCsv(flats(3))));
  await old.must('database', 'backup', old.inHome('backup.db'));
  const [backup, key] = ['backup.db', 'wifleet.key'].map((name) => readFileSync(old.inHome(name)));
  const site = await newSite();
  const { browser, get, stop } = await serveSignedIn(site);
  const restore = (file: Buffer, fields = {}) =>
    browser.post('/api/database/restore').field(fields).attach('backup', file, 'x.db');
  await browser.put('/api/service/watch').send({ mode: 'fix' }).expect(204);
  const firstKey = readFileSync(site.inHome('wifleet.key'));

  expect((await restore(backup)).body.code).toBe('KEY_WRONG');
  expect((await restore(backup, { key: '00'.repeat(32) })).body.code).toBe('KEY_WRONG');
  expect((await restore(backup, { key: 'hello' })).body.code).toBe('KEY_INVALID');
  expect((await restore(toCsv(flats(1)), { key: `${key}` })).body.code).toBe('DATABASE_DAMAGED');
  await browser
    .post('/api/database/restore')
    .field({ key: `${key}` })
    .expect(400);
  await browser.post('/api/database/restore').send({}).expect(400);
  expect(readFileSync(site.inHome('wifleet.key'))).toEqual(firstKey);
  expect((await get('session')).watch).toEqual({ fix: true, enrol: false });

  await browser.put('/api/service/watch').send({ mode: 'off' }).expect(204);
  const tablet = await site.rack.add({ api: 25 });
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  tablet.faults.onRequest = () => released;
  await browser
    .post('/api/imports')
    .type('text/csv')
    .send(toCsv(flats(1)))
    .expect(200);
  const { body: run } = await browser
    .post('/api/runs')
    .send({ kind: 'audit', all: true })
    .expect(202);
  expect((await restore(backup, { key: `${key}` })).body.detail).toContain('run is in progress');
  release();
  await until(async () => (await get(`runs/${run.id}`)).status !== 'running');
  await browser.put('/api/service/watch').send({ mode: 'fix' }).expect(204);

  const { body: report } = await restore(backup, { key: `${key}` }).expect(200);

  expect(report.networks).toBe(3);
  expect((await get('networks')).total).toBe(3);
  expect((await get('session')).watch).toBeNull();
  expect(await get('service')).toMatchObject({ isLocal: true, keyCopy: 'saved' });
  expect(readdirSync(site.inHome('')).join()).not.toContain('scratch');
  await stop();
  expect((await site.must('export')).stdout).toBe((await old.must('export')).stdout);
});

test('watch is switched while the service runs and outlasts it, and the debug log shows its work', async () => {
  const site = await newSite();
  await site.must('import', site.file('a.csv', toCsv(flats(2))));
  const tablet = await site.rack.add({ serial: 'T1', api: 25 });
  const { api, token, stop } = await serveApi(site);
  await api.post('/api/service/debug-log/download').expect(404);
  await api.put('/api/service/debug-log').send({ isOn: true }).expect(204);

  await api.put('/api/service/watch').send({ mode: 'enrol' }).expect(204);

  await until(() => tablet.loaded.some(({ name }) => name === 'Flat 1'));
  await api.put('/api/service/debug-log').send({ isOn: false }).expect(204);
  const { text: log } = await api.post('/api/service/debug-log/download').expect(200);
  expect(log).toContain('T1');
  expect(log).not.toContain('door-secret');
  await stop();
  const again = supertest((await site.serve()).url);
  const watch = async () =>
    (await again.get('/api/session').auth(token, { type: 'bearer' })).body.watch;
  expect(await until(watch)).toEqual({ fix: true, enrol: true });
});
