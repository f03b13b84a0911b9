import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from '@jest/globals';
import { toFailure } from '../../../src/common/errors.js';
import { startPostgres } from '../../support/postgres.js';
import { privateNetwork } from '../../support/private-network.js';
import { closeAfterTest, newSite } from '../../support/site.js';
import { newFolder, newHome, open } from '../support.js';

const folder = mkdtempSync(join(tmpdir(), 'wifleet-tls-'));

function selfSigned(name: string) {
  const [path, keyPath] = ['crt', 'key'].map((end) => join(folder, `${name}.${end}`));
  const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name}`.split(' ');
  execFileSync('openssl', [...request, '-out', path, '-keyout', keyPath], { stdio: 'ignore' });
  return { path, keyPath, cert: readFileSync(path, 'utf8'), key: readFileSync(keyPath, 'utf8') };
}

const [tls, other] = ['localhost', 'other'].map(selfSigned);
const servers = await Promise.all([startPostgres(), startPostgres({ tls })]);
const [plain, secure] = await Promise.all(servers.map((server) => server.createDatabase()));
const named = secure.replace('127.0.0.1', 'localhost');
const WIFLEET_KEY = 'ab'.repeat(32);
afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop()));
  rmSync(folder, { recursive: true });
});
afterEach(() => {
  delete process.env.APPDATA;
  delete process.env.PGSSLMODE;
});

/** "TLS" or "plain", as the server sees the connection, or else why there is none. */
async function connection(DATABASE_URL: string) {
  try {
    const { database } = await open({ ...newHome().env, WIFLEET_KEY, DATABASE_URL });
    const [{ ssl }] = await database.client.$queryRaw<
      { ssl: boolean }[]
    >`SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
    return ssl ? 'TLS' : 'plain';
  } catch (error) {
    return toFailure(error).message;
  }
}

test('sslmode works as in psql, and a failure names its true cause', async () => {
  for (const [url, outcome] of [
    [`${secure}?sslmode=require`, /^TLS$/],
    [`${secure}?sslmode=prefer`, /^TLS$/],
    [`${plain}?sslmode=prefer`, /^plain$/],
    [`${secure}?sslmode=verify-ca&sslrootcert=${tls.path}`, /^TLS$/],
    [`${named}?sslmode=verify-full&sslrootcert=${tls.path}`, /^TLS$/],
    [`${plain}?sslmode=require`, /does not offer TLS/],
    [`${named}?sslmode=verify-full`, /not trusted/],
    [`${secure}?sslmode=require&sslrootcert=${other.path}`, /not trusted/],
    [`${secure}?sslmode=verify-full&sslrootcert=${tls.path}`, /for another name/],
    [`${secure}?sslmode=verify-full&sslrootcert=${folder}/absent.crt`, /absent\.crt/],
    [`${secure}?sslmode=required`, /sslmode of DATABASE_URL is unknown/],
  ] as const)
    expect(await connection(url)).toMatch(outcome);
});

test.each([
  ['ssl=require', 'ssl=require'],
  ['ssl=on', 'ssl=on'],
  ['ssl=YES', 'ssl=YES'],
  ['a client certificate', `sslcert=${other.path}&sslkey=${other.keyPath}`],
])('%s with no sslmode never falls back to plain text', async (_, parameters) => {
  expect(await connection(`${plain}?${parameters}`)).toContain('does not offer TLS');
  expect(await connection(`${secure}?${parameters}`)).toBe('TLS');
  process.env.PGSSLMODE = 'prefer';
  expect(await connection(`${plain}?${parameters}`)).toContain('does not offer TLS');
});

test("the user's root.crt for another server counts only where sslmode demands TLS", async () => {
  process.env.APPDATA = newFolder();
  mkdirSync(join(process.env.APPDATA, 'postgresql'));
  writeFileSync(join(process.env.APPDATA, 'postgresql', 'root.crt'), other.cert);
  expect(await connection(secure)).toBe('TLS');
  expect(await connection(`${secure}?sslmode=prefer`)).toBe('TLS');
  expect(await connection(`${secure}?sslmode=require`)).toContain('not trusted');
});

/** The URL of a database as if its server ran on that computer. A socket file bridges the two. */
async function moveTo({ enter, address }: { enter: string[]; address: string }, url: string) {
  const { port } = new URL(url);
  const bridge = join(newFolder(), 'bridge');
  const near = createServer((from) => {
    const to = connect(Number(port), '127.0.0.1').on('error', () => from.destroy());
    from
      .on('error', () => to.destroy())
      .pipe(to)
      .pipe(from);
  });
  await once(near.listen(bridge), 'listening');
  const script = `net.createServer((from) => stream.pipeline(from, net.connect('${bridge}'), from, () => {}))
    .listen(${port}, '${address}', () => console.log('ready'))`;
  const far = spawn(enter[0], [...enter.slice(1), process.execPath, '-e', script]);
  closeAfterTest({ close: async () => void (far.kill(), near.close()) });
  await once(far.stdout, 'data');
  return url.replace('127.0.0.1', address);
}

test('doctor and serve warn of a server on another computer that is unencrypted or unchecked', async () => {
  const [here, there] = await privateNetwork();
  const [farPlain, farSecure] = [await moveTo(there, plain), await moveTo(there, secure)];
  const site = await newSite({ WIFLEET_KEY });
  const warningsFor = async (DATABASE_URL: string) => {
    const { json } = await site.start(['doctor', '--json'], { env: { DATABASE_URL } }).done;
    return (json.checks as Record<string, string>[])
      .filter(({ subject, status }) => subject === 'database' && status !== 'ok')
      .map(({ status, message }) => `${status}: ${message}`);
  };
  expect(await warningsFor(plain)).toEqual([]);

  site.launcher = [...here.enter, process.execPath];
  expect(await warningsFor(farPlain)).toEqual([expect.stringMatching(/^warning.*not encrypted/)]);
  expect(await warningsFor(`${farSecure}?sslmode=require`)).toEqual([
    expect.stringMatching(/^warning.*not checked/),
  ]);
  expect(await warningsFor(`${farSecure}?sslmode=verify-ca&sslrootcert=${tls.path}`)).toEqual([]);
  site.env.DATABASE_URL = farPlain;
  const { stop } = await site.serve();
  expect((await stop()).stderr).toContain('not encrypted');
});
