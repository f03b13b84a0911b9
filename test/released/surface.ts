// What a program can see of wifleet. make.ts records it from the release, and the test from this tree.
import type { Site } from '../support/wifleet.js';

type Runner = Pick<Site, 'run' | 'serve' | 'file'>;

/** Every command with its arguments and flags, such as "networks set --group <>". */
export async function flagsOf(site: Runner, path: string[] = []): Promise<string[]> {
  const { stdout } = await site.run(...path, '--help');
  const [usage, listing = ''] = stdout.split('\nCommands:\n');
  const flags = [...usage.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)];
  const found = flags.map(
    ([, flag, takesValue]) => [...path, flag].join(' ') + (takesValue ? ' <>' : ''),
  );
  for (const [, name] of listing.matchAll(/^ {2}(?!help\b)([a-z-]+)/gm))
    found.push(...(await flagsOf(site, [...path, name])));
  return found;
}

/** Each key's path and type, such as "devices[].serial string". A null promises only the key. */
function keysOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value))
    return [`${path} array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => [
    ...(inner === null || typeof inner === 'object' ? [`${path}.${key}`] : []),
    ...keysOf(inner, `${path}.${key}`),
  ]);
}

/** Names that appear anywhere in a request body's schema. */
function fieldsOf(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { properties = {} } = schema as { properties?: object };
  return [...Object.keys(properties), ...Object.values(schema).flatMap(fieldsOf)];
}

type Operation = { parameters?: { name: string }[]; requestBody?: object };

function routesOf({ paths }: { paths: Record<string, Record<string, Operation>> }) {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody }]) => {
      const route = `${method.toUpperCase()} ${path}`;
      const inputs = [...parameters.map(({ name }) => name), ...fieldsOf(requestBody)];
      return [route, ...new Set(inputs.map((name) => `${route} ${name}`))];
    }),
  );
}

const HEX = Buffer.from('Toured').toString('hex');
const NEW_ROWS = 'ssid,password\nFlat 1,another-secret\nFlat 9,door-secret-9\n';
const TABLET_ROWS = 'serial,name\nT33,Third\nT99,Spare\n';
const COMMANDS_OF_VERSION_2 = [
  'networks health --all',
  'devices --inventory',
  'devices import TABLETS --dry-run',
  'devices show T31',
  'database keep-history',
];
const ROUTES_OF_VERSION_2 = [
  'GET /api/networks/health',
  'GET /api/networks/health.csv',
  'GET /api/network-options',
  'GET /api/history-limit',
  'GET /api/tokens',
  'GET /api/devices.csv',
  'POST /api/doctor',
];

/** Uses the released installation and its tablets in every way that answers with JSON. */
export async function tour(site: Runner, token: string, runId: string, version: number) {
  const answers: Record<string, string[]> = {};
  const record = (name: string, outcome: unknown, json: unknown) =>
    (answers[name] = [`ends with ${outcome}`, ...new Set(keysOf(json))]);

  const words: Record<string, string> = {
    CSV: site.file('tour.csv', NEW_ROWS),
    TABLETS: site.file('tablets.csv', TABLET_ROWS),
    RUN: runId,
  };
  for (const line of [
    'networks list --show-secrets',
    'networks set Staff --priority 7',
    'import CSV',
    'devices',
    'audit',
    'devices show T25',
    'devices set T27 --name Second',
    'provision --all --dry-run',
    'provision T25',
    'rollback T25',
    'import --undo',
    'history',
    'history RUN',
    'history absent',
    'token list',
    'doctor',
    ...(version >= 2 ? COMMANDS_OF_VERSION_2 : []),
  ]) {
    const args = line.split(' ').map((word) => words[word] ?? word);
    const { code, json } = await site.run(...args, '--json');
    record(line, code, json);
  }

  const { url, stop } = await site.serve();
  const call = async (route: string, body?: object | string) => {
    const [method, path] = route.replace('RUN', runId).split(' ');
    const type = typeof body === 'string' ? 'text/csv' : 'application/json';
    const response = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${token}`, 'content-type': type },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
    const isJson = response.headers.get('content-type')?.includes('json');
    const json = isJson ? await response.json() : await response.text();
    if (path !== '/api/docs') record(route, response.status, json);
    return json;
  };
  const routes = routesOf(await call('GET /api/docs'));
  await call('POST /api/networks', { ssid: 'Toured', password: 'toured-secret' });
  await call(`PATCH /api/networks/${HEX}`, { hidden: true });
  await call(`POST /api/networks/${HEX}/reveal`);
  await call('POST /api/imports', NEW_ROWS);
  await call('POST /api/imports?dryRun=true', 'ssid,password\nShort,short\n');
  await call('POST /api/imports/undo', {});
  await call('POST /api/imports/from-device', { device: 'T25', dryRun: true });
  await call('PATCH /api/devices/T25', { groups: ['north'] });
  const lists = 'session networks groups activity devices stations runs runs?device=T25';
  const single = `networks/${HEX} devices/T25 devices/T25/backups runs/RUN runs/absent`;
  for (const path of `${lists} ${single} preview render export drift.csv`.split(' '))
    await call(`GET /api/${path}`);
  await call('GET /health');
  if (version >= 2) {
    for (const route of ROUTES_OF_VERSION_2) await call(route);
    await call('POST /api/devices/import?dryRun=true', TABLET_ROWS);
    await call('POST /api/tokens', { name: 'toured', role: 'viewer' });
    await call('DELETE /api/tokens/toured');
  }
  await call(`DELETE /api/networks/${HEX}`);
  await call('POST /api/runs/RUN/cancel');
  await call('POST /api/runs', { kind: 'audit', all: true });
  await stop();
  return { routes, answers };
}
