import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import supertest from 'supertest';
import { serveApi } from '../support/api.js';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';
import { until } from '../support/wifleet.js';

const FLAT_1 = Buffer.from('Flat 1').toString('hex');

async function routesOf(api) {
  const { paths } = (await api.get('/api/docs').expect(200)).body;
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods as object).map((method) => ({
      method,
      name: `${method} ${path}`,
      path: path.replace('{ssidHex}', FLAT_1).replace('{id}', 'T1'),
    })),
  );
}

test('every route in the OpenAPI document refuses a stranger', async () => {
  const { api, stranger, as } = await serveApi(await newSite());
  const routes = await routesOf(api);
  const open = [];

  for (const { method, path, name } of routes) {
    const { status: withoutToken } = await stranger[method](path);
    const { status: withWrongToken } = await as('wft_wrong')[method](path);
    // There are more routes than wrong tokens are allowed in a minute.
    if (withoutToken !== 401 || ![401, 429].includes(withWrongToken)) open.push(name);
  }

  expect(routes.length).toBeGreaterThan(25);
  expect(open.sort()).toEqual(['get /health', 'get /sign-in', 'post /sign-in']);
});

test('a viewer sees no secret and changes nothing, on any route', async () => {
  const site = await newSite();
  const server = await serveApi(site);
  await site.rack.add({ serial: 'T1' });
  await server.api
    .post('/api/imports')
    .type('text/csv')
    .send(toCsv(flats(2)));
  await server.run({ kind: 'provision', all: true });
  const viewer = server.as(await server.tokenFor('viewer', 'viewer'));
  const routes = (await routesOf(viewer)).filter(
    ({ path }) => path.startsWith('/api') && path !== '/api/events',
  );
  const allowed = [];

  for (const { method, path, name } of routes) {
    const { status, text } = await viewer[method](path);
    expect(text).not.toContain('door-secret');
    if (status !== 403) allowed.push(name);
  }

  expect(allowed.filter((name) => !name.startsWith('get '))).toEqual(['delete /api/session']);
  expect(allowed).toEqual(expect.arrayContaining(['get /api/preview', 'get /api/devices/{id}']));
  expect((await server.api.get('/api/render')).text).toContain('door-secret');
});

test('the sign-in link works once, and sets a cookie that scripts and other sites cannot use', async () => {
  const site = await newSite();
  const { link, url, stranger } = await serveApi(site);
  const path = link.slice(url.length);

  await stranger.head(path);
  const first = await stranger.get(path).expect(303);
  const second = await stranger.get(path).expect(303);

  const [cookie] = first.headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly.*SameSite=Strict/);
  expect(second.headers['set-cookie']).toBeUndefined();
  const withCookie = () => stranger.get('/api/session').set('Cookie', cookie.split(';')[0]);
  expect((await withCookie().expect(200)).body.role).toBe('admin');
  await site.run('token', 'sign-out');
  await withCookie().expect(401);
  const fresh = (await site.run('token', 'link', '--url', url)).stdout.trim();
  expect((await stranger.get(fresh.slice(url.length))).headers['set-cookie']).toHaveLength(1);
});

test('tokens are stored hashed, and revoking one ends its session and its stream', async () => {
  const site = await newSite();
  const server = await serveApi(site);
  const token = await server.tokenFor('kiosk', 'viewer');
  const browser = supertest.agent(server.url);
  await browser.post('/sign-in').send({ token }).expect(204);
  await browser.get('/api/devices').expect(200);
  const stream = await server.listen(token);
  const home = String(site.env.WIFLEET_HOME);
  const stored = readdirSync(home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1'));
  expect([...stored, (await site.run('token', 'list')).stdout].join()).not.toContain(token);

  await site.run('token', 'revoke', 'kiosk');

  await server.as(token).get('/api/devices').expect(401);
  await browser.get('/api/devices').expect(401);
  await until(() => stream.ended);
});

test('failed sign-ins are rate-limited', async () => {
  const { stranger, api } = await serveApi(await newSite());
  const statuses = [];
  for (let attempt = 0; attempt < 12; attempt += 1) {
    statuses.push((await stranger.post('/sign-in').send({ token: 'wft_guess' })).status);
  }
  expect(statuses).toEqual([...Array(10).fill(401), 429, 429]);
  await api.get('/api/session').expect(200);
});

test('foreign Origin and Host headers are refused, and a policy is set', async () => {
  const { api, url, port } = await serveApi(
    await newSite(),
    '--allow-host',
    '127.0.0.1',
    '--allow-host',
    'fleet.example',
  );
  const status = async (header: string, value: string) =>
    (await api.get('/api/session').set(header, value)).status;

  expect(await status('Origin', url)).toBe(200);
  expect(await status('Host', `fleet.example:${port}`)).toBe(200);
  for (const origin of ['https://other.example', 'null', 'http://127.0.0.1:1'])
    expect(await status('Origin', origin)).toBe(403);
  for (const host of ['other.example', '127.0.0.1.other.example'])
    expect(await status('Host', host)).toBe(403);
  expect(await status('Sec-Fetch-Site', 'same-site')).toBe(403);
  const { headers } = await api.get('/api/session');
  expect(headers['content-security-policy']).toMatch(
    /default-src 'none'.*script-src 'self';.*frame-ancestors 'none'/,
  );
  expect(headers['cache-control']).toBe('no-store');
});
