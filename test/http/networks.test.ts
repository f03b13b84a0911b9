import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { serveApi } from '../support/api.js';
import { inDays, makeCa } from '../support/make-ca.js';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';

test('the API sets and clears options, reads a CA, and changes several networks at once', async () => {
  const { api } = await serveApi(await newSite());
  const ca = makeCa('Campus CA', inDays(29));
  const upload = (bytes) =>
    api.post('/api/network-options/ca').type('application/octet-stream').send(bytes);
  expect((await upload(ca.der)).body).toMatchObject({ pem: ca.pem, subject: 'Campus CA' });
  const key = await upload(ca.privateKey.export({ type: 'pkcs8', format: 'der' })).expect(400);
  expect(key.body.detail).toContain('private key');

  await api
    .post('/api/imports')
    .attach('file', toCsv(flats(3)), 'flats.csv')
    .expect(200);
  const eap = { security: 'eap', password: 'pw', identity: 'cart', domain: 'example.edu' };
  const { body: added } = await api
    .post('/api/networks')
    .send({ ssid: 'eduroam', ...eap, caCert: ca.der.toString('base64'), metered: true })
    .expect(201);
  expect(added).toMatchObject({ caCert: ca.pem, metered: true });
  expect(added.ca.warning).toContain(`expires on ${ca.day}`);
  expect((await api.get('/api/networks?expiring=true')).body.items).toEqual([added]);
  const path = `/api/networks/${added.ssidHex}`;
  const refused = await api.patch(path).send({ proxy: 'a\nb:80' }).expect(400);
  expect(refused.body.errors).toMatchObject([{ field: 'proxy' }]);
  const { caCert, ca: _, metered, ...plain } = added;
  expect((await api.patch(path).send({ caCert: null, metered: null })).body).toEqual(plain);

  const described = (await api.get('/api/network-options')).body.items.map(({ name }) => name);
  expect(described).toEqual(['caCert', 'proxy', 'proxyBypass', 'mac', 'metered', 'autoJoin']);
  expect((await api.get('/api/docs')).text).toContain('"proxyBypass"');

  const ssidHexes = ['Flat 1', 'Flat 3'].map(toSsid);
  const grouped = await api
    .post('/api/networks/group')
    .send({ ssidHexes, mode: 'add', groups: ['A'] });
  expect(grouped.body).toMatchObject({
    changed: ['Flat 1', 'Flat 3'],
    warnings: [{ code: 'first-group' }],
  });
  const remove = (hexes) => api.post('/api/networks/remove').send({ ssidHexes: hexes });
  await remove([...ssidHexes, toSsid('Gone')]).expect(404);
  await remove([]).expect(400);
  expect((await remove(ssidHexes)).body).toEqual({ removed: ['Flat 1', 'Flat 3'] });
  expect((await api.get('/api/networks')).body.total).toBe(2);
});
