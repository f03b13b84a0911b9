import { hostname } from 'node:os';
import { expect, test } from '@jest/globals';
import supertest from 'supertest';
import { serveApi } from '../support/api.js';
import { newSite } from '../support/site.js';

const BROWSER = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };

test('a session that has ended says why', async () => {
  const { api, url, stranger } = await serveApi(await newSite());
  const signIn = async (name: string) => {
    const { token } = (await api.post('/api/tokens').send({ name, role: 'viewer' })).body;
    const browser = supertest.agent(url);
    await browser.post('/sign-in').send({ token }).expect(204);
    return async () => (await browser.get('/api/session').expect(401)).body.signedOut;
  };
  const [ann, bo] = [await signIn('Ann'), await signIn('Bo')];
  await api.delete('/api/tokens/Ann').expect(204);
  await api.delete('/api/sessions').expect(204);

  expect(await ann()).toBe('token-revoked');
  expect(await bo()).toBe('everybody-signed-out');
  const unknown = { cookie: `wifleet_${new URL(url).port}=wfs_gone` };
  expect((await stranger.get('/api/session').set(unknown)).body.signedOut).toBe('expired');
  expect((await stranger.get('/api/session')).body.signedOut).toBeUndefined();
  expect((await api.get('/api/activity?limit=1')).body.items).toMatchObject([
    { action: 'sign-out', summary: 'Signed everybody out' },
  ]);
});

test('a browser gets a page where a program gets JSON, and a pasted link signs in', async () => {
  const { link, stranger } = await serveApi(await newSite());
  const open = async (path: string) =>
    (await stranger.get(path).set(BROWSER).expect(303)).headers.location;
  expect(await open('/history')).toBe('/#/history');
  expect(await open('/networks?search=a')).toBe('/#/networks?search=a');
  expect(await open('//example.org/')).toBe('/#//example.org/');
  expect(await open('/sign-in?cod=old')).toBe('/#/sign-in?link=incomplete');
  expect(await open('/sign-in')).toBe('/#/sign-in');
  await stranger.get('/history').expect(404);
  await stranger.get('/api/nothing').set(BROWSER).expect(404);
  await stranger
    .get('/')
    .set({ ...BROWSER, host: 'other.test' })
    .expect(403, /^This service does not go by/);

  const paste = () => stranger.post('/sign-in').send({ token: ` ${link}\n` });
  await paste().expect(204);
  expect((await paste().expect(401)).body.detail).toContain('link');
  for (let n = 0; n < 9; n++) expect(await open('/sign-in?code=old')).toContain('link=spent');
  expect(await open('/sign-in?code=old')).toBe('/#/sign-in?link=rate-limited');
  await stranger.get('/sign-in?code=old').expect(429);
});

test("a token's name is any text that cannot pass for another", async () => {
  const site = await newSite();
  const { api } = await serveApi(site);
  const create = (name: string) => api.post('/api/tokens').send({ name, role: 'viewer' });
  const good = [
    "O'Brien",
    'प्रिया शर्मा',
    'می\u200cنا',
    'Desk #2 (a/b), 100%',
    'ada@example.edu',
    'Cora',
  ];
  for (const name of good) expect((await create(name).expect(201)).body.address).toBeNull();

  const invalid = ['watch', 'Watch ', 'w\u0430tch', 'ｗａｔｃｈ', `root@${hostname()}`];
  for (const name of [...invalid, 'a\nb', 'a\u202eb', '\u3164', '..', 'x'.repeat(61)])
    expect([name, (await create(name)).status]).toEqual([name, 400]);
  for (const name of ['o’brien', 'C\u043era', 'Co\u200dra', ' CORA'])
    expect([name, (await create(name)).status]).toEqual([name, 409]);
  expect((await site.must('token', 'create', 'cora')).stderr).toMatch(/Warning.*"Cora"/);
  expect((await site.must('token', 'create', 'watch')).stderr).toMatch(/Warning.*by itself/);
  for (const name of good) await api.delete(`/api/tokens/${encodeURIComponent(name)}`).expect(204);
});
