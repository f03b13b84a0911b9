// The packed product under Windows' own node.exe. This is Wine, not Windows: it has no USB, and
// does not enforce permissions.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { freePort } from '../support/postgres.js';
import { until } from '../support/wifleet.js';
import { Wine } from '../support/wine.js';
import { Rack } from '../virtual-tablet/index.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const INSTALLED = 'C:\\My Programs\\node_modules\\wifleet';
let wine: Wine;
let rack: Rack;

const start = (args: string[], env = {}) =>
  wine.start(['node', `${INSTALLED}\\dist\\main.js`, ...args], { ...rack.env, ...env });

async function wifleet(...args: string[]) {
  const result = await start(args).done;
  if (result.code !== 0) throw new Error(`${args[0]}: ${JSON.stringify(result)}`);
  return result.stdout;
}

async function checkOf(subject: string, env = {}) {
  const { checks } = JSON.parse((await start(['doctor', '--json'], env).done).stdout);
  return checks.find((check: { subject: string }) => check.subject.startsWith(subject));
}

beforeAll(async () => {
  [wine, rack] = await Promise.all([Wine.start(), Rack.start()]);
  const prefix = wine.onHost('C:\\My Programs');
  mkdirSync(prefix);
  const npm = (cwd: string, ...args: string[]) =>
    promisify(execFile)('npm', [...args, '--silent', '--ignore-scripts'], { cwd });
  const packed = (await npm(ROOT, 'pack', '--pack-destination', prefix)).stdout.trim();
  // Without libsql, as where it has no build.
  const options = ['--os=win32', '--cpu=x64', '--omit=optional', '--prefer-offline', '--no-audit'];
  await npm(prefix, 'install', '--prefix', prefix, ...options, join(prefix, packed));
}, 900_000);

afterAll(async () => {
  await wine?.close();
  await rack?.close();
});

test('it imports, provisions, audits, exports, serves, and looks after its database', async () => {
  const tablets = [await rack.add({ api: 25 }), await rack.add({ api: 27 })];
  await wifleet('import', `${INSTALLED}\\examples\\campus.csv`);
  expect(JSON.parse(await wifleet('provision', '--all', '--json')).counts).toEqual({
    provisioned: 2,
  });
  for (const tablet of tablets) expect(tablet.loaded.length).toBeGreaterThanOrEqual(285);
  await wifleet('export', '--output', 'C:\\réseaux.csv');
  expect(await wifleet('export')).toBe(readFileSync(wine.onHost('C:\\réseaux.csv'), 'utf8'));
  expect(await wifleet('import', 'C:\\réseaux.csv')).toContain('285 unchanged');

  const headers = { authorization: `Bearer ${(await wifleet('token', 'create', 'a')).trim()}` };
  const service = start(['serve', '--port', '0']);
  const url = await until(() => /http:\S+(?=\/sign-in)/.exec(service.seen().stdout)?.[0]);
  const get = (path: string) => fetch(url + path, { headers });
  expect(await (await get('/')).text()).toContain('<script type="module"');
  await wifleet('database', 'rotate-key');
  await wifleet('database', 'backup', 'C:\\backup.db');
  expect((await (await get('/api/networks')).json()).total).toBe(285);
  const restore = ['database', 'restore', 'C:\\backup.db', '--force'];
  expect((await start(restore).done).stderr).toContain('in use');
  service.child.kill('SIGKILL');
  await service.done;

  await wifleet(...restore);
  expect(JSON.parse(await wifleet('audit', '--json')).counts).toEqual({ 'in-sync': 2 });
  tablets[0].forgetNetwork(tablets[0].loaded.at(-1)!.name);
  expect((await start(['audit']).done).code).toBe(2);
}, 900_000);

test('with no tablet, doctor names the USB driver', async () => {
  const empty = await Rack.start();
  const { stdout } = await start(['doctor'], empty.env).done.finally(() => empty.close());
  expect(stdout).toContain('USB driver');
});

test('doctor warns of a key outside the profile', async () => {
  expect(await checkOf('key')).toMatchObject({ status: 'ok' });
  expect(await checkOf('key', { WIFLEET_HOME: 'C:\\wifleet' })).toMatchObject({
    status: 'warning',
    message: expect.stringContaining('outside your profile'),
  });
});

test('an adb.cmd starts the server, from the PATH or from WIFLEET_ADB', async () => {
  const folder = 'C:\\R&D tools (new)';
  mkdirSync(wine.onHost(folder));
  writeFileSync(wine.onHost(`${folder}\\adb.cmd`), '@echo %* >> C:\\calls.txt\r\n');
  const port = String(await freePort());
  const noServer = { ADB_SERVER_SOCKET: `tcp:127.0.0.1:${port}` };
  expect((await checkOf('adb', noServer)).code).toBe('ADB_NOT_INSTALLED');
  for (const env of [{ WINEPATH: `C:\\node;${folder}` }, { WIFLEET_ADB: `${folder}\\adb.cmd` }]) {
    writeFileSync(wine.onHost('C:\\calls.txt'), '');
    expect((await checkOf('adb', { ...noServer, ...env })).code).toBe('ADB_UNREACHABLE');
    expect(readFileSync(wine.onHost('C:\\calls.txt'), 'utf8')).toContain(`-P ${port} start-server`);
  }
});

test('the demo says what it needs, before it builds anything', async () => {
  const { demo } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).scripts;
  const [first] = demo.split(' && ');
  const { code, stderr } = await wine.start(first.split(' '), {}, ROOT).done;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^The demo .*WSL.*\n$/)]);
});
