import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import pg from 'pg';
import { serveApi } from '../../support/api.js';
import { flats, toCsv } from '../../support/networks.js';
import { freePort, NOBODY, sql, startPostgres } from '../../support/postgres.js';
import { closeAfterTest, newSite } from '../../support/site.js';
import { type Site, until } from '../../support/wifleet.js';

const folder = mkdtempSync(join(tmpdir(), 'wifleet-faults-'));
chmodSync(folder, 0o755);

const postgres = await startPostgres();
afterAll(async () => {
  await postgres.stop();
  rmSync(folder, { recursive: true });
});

const withPort = (url: string, port: number) => Object.assign(new URL(url), { port }).href;
const tryUrl = async (site: Site, DATABASE_URL: string) =>
  (await site.start(['networks', 'list', '--json'], { env: { DATABASE_URL } }).done).json;

/** A relay that can stop passing anything on, and closes nothing: a cut cable. */
async function relayTo(url: string) {
  const sockets: Socket[] = [];
  const relay = { isSilent: false, url };
  const server = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect({ port: Number(new URL(url).port), host: '127.0.0.1' });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.push(from);
      from.on('error', () => undefined).on('data', (data) => relay.isSilent || to.write(data));
      from.on('end', () => relay.isSilent || to.end());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeAfterTest({ close: async () => (server.close(), sockets.forEach((one) => one.destroy())) });
  return Object.assign(relay, { url: withPort(url, (server.address() as AddressInfo).port) });
}

test('while the server is down the service says so, with 503, and then goes on', async () => {
  const site = await newSite({ DATABASE_URL: await postgres.createDatabase() });
  const { api, stranger, program } = await serveApi(site, '--watch');
  const warnings = () => program.stderr.match(/database/gi)?.length ?? 0;
  await postgres.whileDown(async () => {
    expect((await api.get('/api/networks').expect(503)).body).toMatchObject({
      code: 'DATABASE_UNAVAILABLE',
      detail: expect.stringContaining('Check that PostgreSQL is running'),
    });
    expect((await stranger.get('/health').expect(503)).body.code).toBe('DATABASE_UNAVAILABLE');
    await until(() => warnings() > 0, 30_000);
  });
  await until(async () => (await stranger.get('/health')).status === 200);
  await until(() => /database.* again/i.test(program.stderr + program.stdout), 30_000);
  await api.post('/api/networks').send({ ssid: 'Lobby', security: 'open' }).expect(201);
});

test('a connection that goes silent holds up neither a request nor SIGTERM', async () => {
  const relay = await relayTo(await postgres.createDatabase());
  const site = await newSite({ DATABASE_URL: relay.url, WIFLEET_TIMEOUT_SCALE: '0.3' });
  const { api, stop } = await serveApi(site, '--watch');
  await api.get('/api/networks').expect(200);
  relay.isSilent = true;
  expect((await api.get('/api/networks').expect(503)).body.code).toBe('DATABASE_UNAVAILABLE');
  relay.isSilent = false;
  await until(async () => (await api.get('/api/networks')).status === 200);
  relay.isSilent = true;
  expect((await stop()).code).toBe(0);
});

test('a long wait for a lock is not taken for silence', async () => {
  const url = await postgres.createDatabase();
  const site = await newSite({ DATABASE_URL: url, WIFLEET_TIMEOUT_SCALE: '0.3' });
  await site.must('history');
  const holder = new pg.Client(url);
  await holder.connect();
  await holder.query('BEGIN; SELECT FROM "Installation" FOR UPDATE');
  const setting = site.start(['networks', 'set', 'Lobby', '--security', 'open']);
  const longWait = `SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND now() - query_start > '7 s'`;
  await until(async () => (await sql(url, longWait)).length > 0);
  await holder.end();
  expect((await setting.done).code).toBe(0);
});

test.each([
  ['a table', 'CREATE TABLE invoices (id int)'],
  ['a table in its own schema', 'CREATE SCHEMA shop; CREATE TABLE shop.invoices (id int)'],
  [
    "Prisma's migrations",
    "CREATE TABLE _prisma_migrations AS SELECT '1_shop' AS migration_name, now() AS finished_at",
  ],
])('a database where another program has %s is refused, and left alone', async (_, theirs) => {
  const [site, url] = [await newSite(), await postgres.createDatabase()];
  await sql(url, theirs);
  expect((await tryUrl(site, url)).error.code).toBe('DATABASE_FOREIGN');
  expect(await sql(url, 'SELECT FROM pg_stat_user_tables')).toHaveLength(1);
  await sql(url, 'CREATE SCHEMA wifleet');
  expect(await tryUrl(site, `${url}?schema=wifleet`)).toEqual([]);
});

test('through pgbouncer, no setting passes to the next client', async () => {
  const direct = await postgres.createDatabase();
  await sql(direct, 'CREATE SCHEMA annex');
  const { port, password } = new URL(direct);
  const url = withPort(direct, await freePort());
  writeFileSync(join(folder, 'users'), `"wifleet" "${password}"\n`);
  const settings = `[databases]\n* = host=127.0.0.1 port=${port}\n[pgbouncer]\nlisten_addr = 127.0.0.1
listen_port = ${new URL(url).port}\nunix_socket_dir =\npool_mode = transaction\ndefault_pool_size = 1
auth_type = scram-sha-256\nauth_file = ${folder}/users\n`;
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  const pooler = spawn('pgbouncer', [join(folder, 'pgbouncer.ini')], {
    ...(process.getuid?.() === 0 && NOBODY),
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: 'ignore',
  });
  const ended = once(pooler, 'close');
  closeAfterTest({ close: async () => void (pooler.kill('SIGKILL'), await ended) });
  const session = 'SELECT pg_backend_pid(), array_agg(setting ORDER BY name) FROM pg_settings';
  const before = await until(() => sql(url, session).catch(() => undefined));

  const site = await newSite({ DATABASE_URL: `${url}?schema=annex` });
  await site.must('import', site.file('a.csv', toCsv(flats(3))));
  expect((await site.must('database', 'rotate-key', '--json')).json.warnings).toEqual([]);
  expect(await sql(url, session)).toEqual(before);
  expect(await sql(url, 'SELECT FROM annex."Network"')).toHaveLength(3);
});

test('after a move, a shell or a service without DATABASE_URL is refused', async () => {
  const site = await newSite();
  await site.rack.add();
  await site.must('import', site.file('a.csv', toCsv(flats(3))));
  const { api } = await serveApi(site);
  const move = async () => {
    const env = { DATABASE_URL: await postgres.createDatabase() };
    return site.start(['database', 'move', '--json'], { env }).done;
  };
  expect((await move()).code).toBe(0);

  const { error } = (await site.run('provision', '--all', '--json')).json;
  expect(error).toEqual({
    code: 'DATABASE_MOVED',
    message: expect.stringContaining('postgresql://'),
  });
  const started = await api.post('/api/runs').send({ kind: 'provision', all: true }).expect(503);
  expect(started.body.code).toBe('DATABASE_MOVED');
  expect((await move()).json.error.code).toBe('DATABASE_MOVED');
  rmSync(/delete (.*)\.$/.exec(error.message)![1]);
  await site.must('provision', '--all');
});
