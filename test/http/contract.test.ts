import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { serveApi } from '../support/api.js';
import { makeCa } from '../support/make-ca.js';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';
import { until } from '../support/wifleet.js';

type Responses = Record<string, { content?: Record<string, { schema: object }> }>;

/** The served document, as a client that knows nothing else of wifleet would use it. */
function readContract({ paths, components }) {
  const routes = new Map<string, Responses>(
    Object.entries<object>(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { responses }]) => [
        `${method.toUpperCase()} ${path}`,
        responses,
      ]),
    ),
  );
  const misfits = (schema: object, value: unknown) => {
    const whole = JSON.stringify({ ...schema, definitions: components.schemas });
    const local = JSON.parse(whole.replaceAll('#/components/schemas/', '#/definitions/'));
    const { error } = z.fromJSONSchema(local, { defaultTarget: 'openapi-3.0' }).safeParse(value);
    return error?.issues.map(({ path, message }) => `${path.join('.')}: ${message}`) ?? [];
  };
  return { routes, misfits };
}

test('every route declares its answers, and real answers fit them', async () => {
  const site = await newSite();
  const { api, listen, finished } = await serveApi(site);
  const { routes, misfits } = readContract((await api.get('/api/docs').expect(200)).body);

  for (const [route, responses] of routes) {
    const statuses = Object.keys(responses).filter((status) => status !== 'default');
    const isDescribed = (status: string) =>
      ['204', '303'].includes(status) || responses[status].content !== undefined;
    expect({ route, described: statuses.filter(isDescribed).length }).toEqual({
      route,
      described: 1,
    });
    expect(responses.default.content).toHaveProperty(['application/problem+json']);
  }

  const ids: Record<string, string> = { networks: Buffer.from('Flat 1').toString('hex') };
  /** Sends the request, and checks its status, media type and body against the document. */
  async function call(route: string, status: number, body?: object | string, query = '') {
    const [method, template] = route.split(' ');
    const path = template.replace(/(\w+)\/\{\w+\}/, (_, kind) => `${kind}/${ids[kind]}`);
    const answer = await api[method.toLowerCase()](path + query).send(body);
    const { content } = routes.get(route)![status < 400 ? status : 'default'];
    const schema = content?.[answer.type]?.schema;
    const value = answer.type.endsWith('json') ? answer.body : answer.text;
    expect({
      route,
      status: answer.status,
      types: Object.keys(content ?? {}),
      misfits: schema ? misfits(schema, value) : [],
    }).toEqual({ route, status, types: answer.type ? [answer.type] : [], misfits: [] });
    return answer.body;
  }

  const stream = await listen();
  ids.devices = 'T1';
  await site.rack.add({ serial: 'T1', api: 28 });
  await site.rack.add({ serial: 'T2', api: 33, root: 'none' });
  const { pem } = await call('POST /api/network-options/ca', 200, makeCa('Campus CA').pem);
  await call('POST /api/imports', 200, toCsv(flats(3)).toString());
  await call('POST /api/imports', 422, 'ssid,password\nShort,short\n');
  await call('POST /api/networks', 201, {
    ssid: 'Staff',
    security: 'eap',
    identity: 'cart',
    password: 'staff-secret',
    domain: 'example.edu',
    caCert: pem,
  });
  await call('POST /api/networks', 400, { ssid: 'Short', password: 'short' });
  await call('POST /api/networks', 400, { unknown: true });
  await call('PATCH /api/networks/{ssidHex}', 200, { metered: true, groups: ['north'] });
  await call('POST /api/networks/{ssidHex}/reveal', 200);
  await call('POST /api/networks/check', 200, { ssid: 'Flat 1 ', password: 'long-enough' });
  ids.activity = (await call('GET /api/activity', 200, undefined, '?undoable=true')).items[0].id;
  for (const run of [
    { kind: 'provision', dryRun: true },
    { kind: 'provision' },
    { kind: 'audit' },
  ]) {
    ids.runs = (await call('POST /api/runs', 202, { ...run, all: true })).id;
    await finished(ids.runs);
    await call('GET /api/runs/{id}', 200);
  }
  await call('POST /api/runs/{id}/cancel', 202);
  await call('PATCH /api/devices/{id}', 200, { name: 'First' });
  await call('POST /api/devices/import', 200, 'serial,name\nT9,Spare\n');
  await call('POST /api/imports/from-device', 200, { device: 'T1', dryRun: true });
  await call('POST /api/networks/{ssidHex}/adopt', 404, { from: 'T1' });
  await call('POST /api/networks/{ssidHex}/dismiss', 404, { from: 'T1' });
  await call('POST /api/devices/{id}/lost', 200);
  await call('POST /api/doctor', 200);
  await call('PUT /api/history-limit', 200, { days: 30 });
  await call('POST /api/tokens', 201, { name: 'Ana', role: 'viewer' });
  await call('GET /api/networks', 200, undefined, '?health=any');
  for (const [route, responses] of routes) {
    const isPlainRead = route.startsWith('GET') && responses[200] && route !== 'GET /api/events';
    if (isPlainRead) await call(route, 200);
  }
  await call('POST /api/devices/{id}/reinstate', 200);
  const ssidHexes = [ids.networks];
  await call('POST /api/networks/group', 200, { ssidHexes, mode: 'add', groups: ['south'] });
  await call('POST /api/imports/undo', 200, { dryRun: true });
  await call('POST /api/networks/remove', 200, { ssidHexes });
  await call('DELETE /api/networks/{ssidHex}', 404);
  await call('POST /api/devices/forget', 200, { devices: ['T9'] });
  await call('DELETE /api/devices/{id}', 204);

  const types = () => new Set(stream.events().map(({ type }) => type));
  await until(() => types().has('changed'));
  expect([...types()].sort()).toEqual(['changed', 'ping', 'progress', 'run']);
  const { schema } = routes.get('GET /api/events')![200].content!['text/event-stream'];
  expect(misfits({ type: 'array', items: schema }, stream.events())).toEqual([]);
  expect(misfits(schema, { type: 'ping', undeclared: true })).not.toEqual([]);
});
