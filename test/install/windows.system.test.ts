// The installer and what it installs, in the order of an installation's life. This is Wine, not
// Windows: it has no USB, no SmartScreen, and does not enforce permissions.
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { serveAdbZip } from '../support/adb-zip.js';
import { freePort } from '../support/postgres.js';
import { until } from '../support/wifleet.js';
import { Wine } from '../support/wine.js';
import { Rack } from '../virtual-tablet/index.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const SETUP = join(ROOT, `release/wifleet-${manifest.version}-setup.exe`);
const APPS_KEY = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\wifleet';
// Many people's profile folders have a space or an accent.
const PROFILE = 'C:\\users\\Zoë Admin';
const INSTALLED = `${PROFILE}\\AppData\\Local\\Programs\\wifleet`;
const DATA = `${PROFILE}\\AppData\\Local\\wifleet\\Data`;
const PROGRAMS_MENU = `${PROFILE}\\AppData\\Roaming\\Microsoft\\Windows\\Start Menu\\Programs`;
const MENU_ENTRY = `${PROGRAMS_MENU}\\wifleet.lnk`;
const LOGON_ENTRY = `${PROGRAMS_MENU}\\StartUp\\wifleet.lnk`;

let wine: Wine;
let rack: Rack;
let tablets: Awaited<ReturnType<Rack['add']>>[];
let env: NodeJS.ProcessEnv;

const exists = (path: string) => existsSync(wine.onHost(path));
const read = (path: string) => readFileSync(wine.onHost(path), 'utf8');
const command = (args: string[]) => ['cmd', '/c', `${INSTALLED}\\bin\\wifleet.cmd`, ...args];
const run = (args: string[], more = {}) => wine.start(command(args), { ...env, ...more }).done;
const wifleet = (...args: string[]) => wine.must(command(args), env);

function servicePids() {
  return readdirSync(wine.onHost(`${DATA}\\service`))
    .filter((name) => name.startsWith('running-'))
    .map((name) => JSON.parse(read(`${DATA}\\service\\${name}`)).pid);
}

/** Does what a double click does, and follows the page that the browser is given. */
async function launch(more = {}) {
  const opened = wine.onHost('C:\\opened.html');
  writeFileSync(opened, '');
  await wine.must([`${INSTALLED}\\wifleet.exe`], { ...env, ...more });
  const link = await until(() => /url=([^"]+)/.exec(readFileSync(opened, 'utf8'))?.[1]);
  const { headers } = await fetch(link, { redirect: 'manual' });
  const cookie = headers.get('set-cookie')!.split(';')[0];
  return (path: string, init: RequestInit = {}) =>
    fetch(new URL(path, link), { ...init, headers: { cookie, ...init.headers } });
}

async function checkOf(subject: string, more = {}) {
  const result = await run(['doctor', '--json'], more);
  if (!result.stdout) throw new Error(`doctor printed nothing: ${JSON.stringify(result)}`);
  const { checks } = JSON.parse(result.stdout);
  return checks.find((check: { subject: string }) => check.subject.startsWith(subject));
}

beforeAll(async () => {
  const packaged = promisify(execFile)(process.execPath, [
    join(ROOT, 'scripts/windows/package.js'),
  ]);
  [wine, rack] = await Promise.all([Wine.start('Zoë Admin'), Rack.start(), packaged]);
  tablets = [await rack.add({ api: 25 }), await rack.add({ api: 27 })];
  env = {
    ...rack.env,
    WIFLEET_PORT: '0',
    // No test may reach Google's own address.
    WIFLEET_ADB_ZIP_URL: `http://127.0.0.1:${await freePort()}/adb.zip`,
  };
  // In place of a browser, .html files are opened by a script that keeps a copy.
  writeFileSync(wine.onHost('C:\\browser.cmd'), '@copy /y %1 C:\\opened.html\r\n');
  await wine.setRegistry('HKCR\\.html', 'browser');
  await wine.setRegistry('HKCR\\browser\\shell\\open\\command', 'cmd /c C:\\browser.cmd "%1"');
}, 900_000);

afterAll(async () => {
  await wine?.close();
  await rack?.close();
});

test('the installer is under 60 MB, and installs for one user where there is no Node', async () => {
  expect(statSync(SETUP).size).toBeLessThan(60e6);
  expect((await wine.start(['cmd', '/c', 'node', '--version']).done).code).not.toBe(0);

  await wine.must([SETUP, '/S', '/LOGON'], env);

  expect((await wifleet('--version')).trim()).toBe(manifest.version);
  expect(exists(MENU_ENTRY)).toBe(true);
  expect(exists(LOGON_ENTRY)).toBe(true);
  expect(await wine.must(['reg', 'query', APPS_KEY])).toContain('uninstall.exe');
  const licences = read(`${INSTALLED}\\licences.txt`);
  const inConsole = ['react', 'react-dom', 'scheduler', 'lucide-react', '@tanstack/query-core'];
  for (const name of ['Node.js', 'NSIS', ...inConsole, ...Object.keys(manifest.dependencies)])
    expect(licences).toContain(`==== ${name} `);
});

test('the launcher signs a browser in, and the console provisions 285 networks', async () => {
  const api = await launch();
  expect(await (await api('/')).text()).toContain('<script type="module"');

  const csv = read(`${INSTALLED}\\app\\examples\\campus.csv`);
  expect((await api('/api/imports', { method: 'POST', body: csv })).ok).toBe(true);
  const started = await api('/api/runs', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ kind: 'provision', all: true }),
  });
  const { id } = await started.json();
  const { counts } = await until(async () => {
    const view = await (await api(`/api/runs/${id}`)).json();
    return view.status !== 'running' && view;
  });

  expect(counts).toEqual({ provisioned: 2 });
  for (const tablet of tablets) expect(tablet.loaded.length).toBeGreaterThanOrEqual(285);
  expect((await api('/api/docs')).status).toBe(200);
});

test('the command line exports, changes the key and backs up beside the service', async () => {
  await wifleet('export', '--output', 'C:\\réseaux.csv');
  expect(await wifleet('export')).toBe(read('C:\\réseaux.csv'));
  expect(await wifleet('import', 'C:\\réseaux.csv')).toContain('285 unchanged');
  await wifleet('database', 'rotate-key');
  await wifleet('database', 'backup', 'C:\\backup.db');

  const before = servicePids();
  const api = await launch();

  expect(servicePids()).toEqual(before);
  expect((await (await api('/api/networks')).json()).total).toBe(285);
  expect((await run(['database', 'restore', 'C:\\backup.db', '--force'])).stderr).toContain(
    'in use',
  );
  const body = new FormData();
  body.set('backup', new Blob([readFileSync(wine.onHost('C:\\backup.db'))]));
  const restored = await api('/api/database/restore', { method: 'POST', body });
  expect((await restored.json()).networks).toBe(285);
});

test('an upgrade stops the service, replaces the program, and starts it again', async () => {
  const before = servicePids();
  writeFileSync(wine.onHost(`${INSTALLED}\\app\\dist\\of-the-old-version.js`), '');

  await wine.must([SETUP, '/S'], env);

  expect(exists(`${INSTALLED}\\app\\dist\\of-the-old-version.js`)).toBe(false);
  expect(exists(LOGON_ENTRY)).toBe(true);
  expect(before).toHaveLength(1);
  expect(servicePids()).toHaveLength(1);
  expect(servicePids()).not.toEqual(before);
});

test('after stop, a backup is restored, and audit has its exit codes', async () => {
  await wifleet('stop');
  expect(servicePids()).toEqual([]);

  await wifleet('database', 'restore', 'C:\\backup.db', '--force');

  expect(JSON.parse(await wifleet('audit', '--json')).counts).toEqual({ 'in-sync': 2 });
  tablets[0].forgetNetwork(tablets[0].loaded.at(-1)!.name);
  expect((await run(['audit'])).code).toBe(2);
});

test('while another command runs, an upgrade gives up and replaces nothing', async () => {
  const marker = `${INSTALLED}\\app\\dist\\of-the-old-version.js`;
  writeFileSync(wine.onHost(marker), '');
  const watch = wine.start(
    [`${INSTALLED}\\node.exe`, `${INSTALLED}\\app\\dist\\main.js`, 'watch'],
    env,
  );
  await until(() => watch.seen().stderr.includes('Watching'));

  const { code } = await wine.start([SETUP, '/S'], env).done;

  watch.child.kill('SIGKILL');
  await watch.done;
  expect(code).toBe(2);
  expect(exists(marker)).toBe(true);
});

test('the launcher shows why a start failed, in a message box', async () => {
  const key = wine.onHost(`${DATA}\\wifleet.key`);
  renameSync(key, `${key}.aside`);
  const launcher = wine.start([`${INSTALLED}\\wifleet.exe`], { ...env, WINEDEBUG: '-all,+msgbox' });

  // Wine's trace has the box's text, with escapes, up to about 300 characters.
  const shown = await until(() => /msgbox.*/.exec(launcher.seen().stderr)?.[0]).finally(() => {
    launcher.child.kill('SIGKILL');
    renameSync(`${key}.aside`, key);
  });

  expect(shown).toContain('KEY_MISSING');
  expect(shown).toContain('Zo\\00eb Admin');
  await launcher.done;
});

test('doctor names the USB driver, and warns of a key outside the profile', async () => {
  const empty = await Rack.start();
  const { stdout } = await run(['doctor'], empty.env).finally(() => empty.close());
  expect(stdout).toContain('USB driver');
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
  for (const found of [{ WINEPATH: folder }, { WIFLEET_ADB: `${folder}\\adb.cmd` }]) {
    writeFileSync(wine.onHost('C:\\calls.txt'), '');
    expect((await checkOf('adb', { ...noServer, ...found })).code).toBe('ADB_UNREACHABLE');
    expect(read('C:\\calls.txt')).toContain(`-P ${port} start-server`);
  }
});

test('with no adb, the console fetches one and runs it, and Quit ends the service', async () => {
  // Wine's own small program stands in for adb.exe. It runs, and starts no server.
  const standIn = await serveAdbZip({
    'platform-tools/adb.exe': readFileSync(wine.onHost('C:\\windows\\system32\\hostname.exe')),
    'platform-tools/AdbWinApi.dll': 'a library',
    'platform-tools/AdbWinUsbApi.dll': 'another',
  });
  const noServer = { ADB_SERVER_SOCKET: `tcp:127.0.0.1:${await freePort()}` };
  const api = await launch({ ...standIn.env, ...noServer });
  const adbError = async () => (await (await api('/api/stations')).json()).items[0].error.code;
  expect(await adbError()).toBe('ADB_NOT_INSTALLED');
  expect((await (await api('/api/service')).json()).adbOffer.url).toBe(
    standIn.env.WIFLEET_ADB_ZIP_URL,
  );

  const answer = await api('/api/service/adb/download', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ acceptTerms: true }),
  }).finally(standIn.close);

  expect(await answer.text()).toBe('');
  expect(readdirSync(wine.onHost(`${DATA}\\platform-tools`))).toHaveLength(3);
  await until(async () => (await adbError()) === 'ADB_UNREACHABLE', 60_000);
  expect((await api('/api/service/quit', { method: 'POST' })).status).toBe(204);
  await until(() => servicePids().length === 0);
});

test('the demo says what it needs, before it builds anything', async () => {
  const script = manifest.scripts.demo.split(' ')[1];
  const { code, stderr } = await wine.start([`${INSTALLED}\\node.exe`, script], {}, ROOT).done;
  expect(code).toBe(1);
  expect(stderr).toMatch(/^The demo .*WSL.*\n$/);
});

test('uninstalling stops the service, and keeps the data and the key', async () => {
  await wine.must([`${INSTALLED}\\wifleet.exe`, '--no-browser'], env);
  const key = read(`${DATA}\\wifleet.key`);

  await wine.must([`${INSTALLED}\\uninstall.exe`, '/S'], env);

  // The uninstaller hands over to a copy of itself, whose last step is the registry.
  await until(async () => (await wine.start(['reg', 'query', APPS_KEY]).done).code !== 0);
  expect(exists(INSTALLED)).toBe(false);
  expect(exists(MENU_ENTRY)).toBe(false);
  expect(exists(LOGON_ENTRY)).toBe(false);
  expect(servicePids()).toEqual([]);
  expect(read(`${DATA}\\wifleet.key`)).toBe(key);

  await wine.must([SETUP, '/S'], env);
  expect(exists(LOGON_ENTRY)).toBe(false);
  expect(await wifleet('export')).toBe(read('C:\\réseaux.csv'));
});
