import { expect, test } from '@jest/globals';
import { serveApi } from '../support/api.js';
import { newSite } from '../support/site.js';

const hex = (name: string) => Buffer.from(name).toString('hex');
const sheet = (password: string, ...names: string[]) =>
  `ssid,password\n${names.map((name) => `${name},${password}\n`).join('')}`;

test('an import or an undo happens as it was previewed, and once', async () => {
  const site = await newSite();
  let server = await serveApi(site);
  const upload = (csv: string, query: object = {}) =>
    server.api.post('/api/imports').query(query).send(csv);
  const undo = (body: object) => server.api.post('/api/imports/undo').send(body);
  const idOf = async (request: ReturnType<typeof undo>) =>
    (await request.expect(200)).body.previewId;
  const whyStale = async (request: ReturnType<typeof undo>) => {
    const { code, stale } = (await request.expect(409)).body;
    return `${code} ${stale}`;
  };
  const edit = (name: string, patch: object) =>
    server.api
      .patch(`/api/networks/${hex(name)}`)
      .send(patch)
      .expect(200);
  const names = async () =>
    (await server.api.get('/api/networks')).body.items.map(({ ssid }) => ssid);
  await upload(sheet('first-password', 'A', 'B', 'C')).expect(200);

  // Another file, other options, and a colleague's edit of the same network.
  const next = sheet('second-password', 'A', 'D');
  let previewId = await idOf(upload(next, { dryRun: true }));
  const changed = 'STALE_PREVIEW changed';
  expect(await whyStale(upload(sheet('other-password', 'A', 'D'), { previewId }))).toBe(changed);
  expect(await whyStale(upload(next, { previewId, replace: true }))).toBe(changed);
  expect(await whyStale(undo({ previewId }))).toBe('STALE_PREVIEW expired');
  await edit('A', { password: 'colleagues-password' });
  expect(await whyStale(upload(next, { previewId }))).toBe(changed);
  expect(await names()).toEqual(['A', 'B', 'C']);

  // An edit of another network, a restart and a double click.
  previewId = await idOf(upload(next, { dryRun: true }));
  await edit('B', { note: 'unrelated' });
  await server.stop();
  server = await serveApi(site);
  const clicks = await Promise.all([1, 2].map(() => upload(next, { previewId })));
  const answers = clicks.sort((a, b) => a.status - b.status).map(({ body }) => body);
  expect(answers).toMatchObject([
    { added: 1, changed: 1 },
    { code: 'STALE_PREVIEW', stale: 'spent', outcome: { added: 1, changed: 1 } },
  ]);

  // A retry, and a second admin, undo nothing more.
  const [{ id: importId }] = (await server.api.get('/api/activity?undoable=true')).body.items;
  const [mine, theirs] = [await idOf(undo({ dryRun: true })), await idOf(undo({ dryRun: true }))];
  await undo({ previewId: mine }).expect(200);
  expect(await whyStale(undo({ previewId: mine }))).toBe('STALE_PREVIEW spent');
  expect(await whyStale(undo({ previewId: theirs }))).toBe(changed);
  expect((await undo({ importId }).expect(409)).body.code).toBe('CONFLICT');
  expect(await names()).toEqual(['A', 'B', 'C']);

  // A tablet that changes after it was read.
  const tablet = await site.rack.add({ serial: 'T1', api: 28 });
  tablet.addNetwork({ name: 'Seen', password: 'typed-in-once' });
  const fromTablet = (body: object) =>
    server.api.post('/api/imports/from-device').send({ device: 'T1', ...body });
  previewId = await idOf(fromTablet({ dryRun: true }));
  tablet.addNetwork({ name: 'Unseen', password: 'typed-in-later' });
  expect(await whyStale(fromTablet({ previewId }))).toBe(changed);
  expect(await names()).toEqual(['A', 'B', 'C']);
  await fromTablet({ previewId: await idOf(fromTablet({ dryRun: true })) }).expect(200);
  expect(await names()).toContain('Unseen');
});
