import { expect, test } from '@jest/globals';
import { serveApi } from '../support/api.js';
import { newSite } from '../support/site.js';

test('only an admin makes, lists and revokes tokens, and calls the doctor', async () => {
  const { api, as } = await serveApi(await newSite());
  const holder = { name: 'Zoë at desk.1', role: 'viewer' };
  const path = `/api/tokens/${encodeURIComponent(holder.name)}`;

  const { token } = (await api.post('/api/tokens').send(holder).expect(201)).body;
  await api.post('/api/tokens').send(holder).expect(409);
  await api.post('/api/tokens').send({ name: 'no role' }).expect(400);
  const listed = await api.get('/api/tokens').expect(200);
  expect(listed.body.items).toContainEqual(expect.objectContaining(holder));
  expect(listed.text).not.toContain(token);

  expect((await as(token).get('/api/session')).body).toMatchObject(holder);
  await as(token).get('/api/tokens').expect(403);
  await as(token).post('/api/doctor').expect(403);
  expect((await api.post('/api/doctor').expect(200)).body.checks).toContainEqual(
    expect.objectContaining({ subject: 'database', status: 'ok' }),
  );

  await api.delete(path).expect(204);
  await api.delete(path).expect(404);
  await as(token).get('/api/session').expect(401);
});
