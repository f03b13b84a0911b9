import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Rack } from '../virtual-tablet/index.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const INSTALL_TIMEOUT = 900_000;
const sandbox = mkdtempSync(join(tmpdir(), 'wifleet-install-'));
const repository = join(sandbox, 'repository');

// As in a user's own shell: without what `npm run` adds, which points back at this checkout.
const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_)|npm_config_\w*prefix|WIFLEET_|DATABASE_URL|NODE_ENV)/.test(name),
    ),
  ),
  SCARF_ANALYTICS: 'false',
  PATH: (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes(join('node_modules', '.bin')))
    .join(delimiter),
};

async function run(cwd: string, command: string[], env = {}) {
  const options = { cwd, env: { ...userEnv, ...env }, maxBuffer: Infinity };
  return (await promisify(execFile)(command[0], command.slice(1), options)).stdout;
}

/** A repository with the working tree's files, committed or not, and nothing built. */
async function createRepository() {
  const listing = await run(ROOT, ['git', 'ls-files', '-z', '-co', '--exclude-standard']);
  for (const file of listing.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org'];
  await run(repository, ['git', 'init', '--quiet']);
  await run(repository, ['git', 'add', '--all']);
  await run(repository, ['git', ...author, 'commit', '--quiet', '--no-gpg-sign', '-m', 'Test']);
}

async function packTarball() {
  const folder = join(sandbox, 'packed');
  mkdirSync(folder);
  await run(repository, ['npm', 'pack', '--pack-destination', folder]);
  return [join(folder, readdirSync(folder)[0])];
}

async function gitUrl() {
  return ['--install-links', `git+${pathToFileURL(repository).href}`];
}

async function addressOf(service: ChildProcess) {
  for await (const line of createInterface(service.stdout!)) {
    const [, origin] = /(http:\/\/127\.0\.0\.1:\d+)\/sign-in\?code=/.exec(line) ?? [];
    if (origin) return origin;
  }
  throw new Error('The service ended without printing its sign-in link.');
}

beforeAll(createRepository);
afterAll(() => rmSync(sandbox, { recursive: true, force: true }), INSTALL_TIMEOUT);

describe.each([
  ["npm pack's tarball", packTarball],
  ['a git URL', gitUrl],
])('installed from %s', (_, source) => {
  const prefix = join(sandbox, source.name);
  const wifleet = join(prefix, 'bin', 'wifleet');
  let rack: Rack;
  let env: Record<string, string>;

  beforeAll(async () => {
    rack = await Rack.start();
    env = { ...rack.env, WIFLEET_HOME: join(prefix, 'data') };
    const options = ['--global', '--prefix', prefix, '--prefer-offline'];
    await run(sandbox, ['npm', 'install', ...options, ...(await source())]);
  }, INSTALL_TIMEOUT);
  afterAll(() => rack?.close());

  test('wifleet imports the example and provisions a tablet', async () => {
    const tablet = await rack.add({ api: 25 });
    const installed = join(prefix, 'lib/node_modules/wifleet');

    await run(installed, [wifleet, 'import', 'examples/campus.csv'], env);
    const report = JSON.parse(await run(sandbox, [wifleet, 'provision', '--all', '--json'], env));

    expect(report.devices).toMatchObject([{ status: 'provisioned' }]);
    expect(tablet.loaded.length).toBeGreaterThanOrEqual(285);
  });

  test('wifleet serves the console', async () => {
    const service = spawn(wifleet, ['serve', '--port', '0'], {
      cwd: sandbox,
      env: { ...userEnv, ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const ended = once(service, 'exit');
    try {
      const origin = await addressOf(service);
      expect((await fetch(`${origin}/health`)).status).toBe(200);

      const page = await (await fetch(origin)).text();
      const [, scriptPath] = /<script type="module"[^>]* src="([^"]+)"/.exec(page) ?? [];
      expect(scriptPath).toBeDefined();
      const script = await fetch(new URL(scriptPath, origin));
      expect(script.status).toBe(200);
      expect(script.headers.get('content-type')).toContain('javascript');
    } finally {
      service.kill();
      await ended;
    }
  });
});
