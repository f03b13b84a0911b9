import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

const run = promisify(execFile);
const DEBIAN_VERSIONS = '/usr/lib/postgresql';
export const NOBODY = { uid: 65534, gid: 65534 };

export interface Postgres {
  /** Gives the URL, with a password, of a new empty database. */
  createDatabase(): Promise<string>;
  /** Stops the server for the length of `work`. */
  whileDown(work: () => Promise<void>): Promise<void>;
  stop(): Promise<void>;
}

function findPrograms() {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  const folder = [
    ...versions.sort((a, b) => +b - +a).map((version) => join(DEBIAN_VERSIONS, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ].find((path) => ['initdb', 'initdb.exe'].some((name) => existsSync(join(path, name))));
  if (folder) return folder;
  throw new Error('PostgreSQL is needed: run `apt-get install postgresql`, or put initdb on PATH.');
}

export async function freePort() {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a private cluster in a temporary folder, on a loopback port of its own. */
export async function startPostgres({
  tls,
}: { tls?: { cert: string; key: string } } = {}): Promise<Postgres> {
  const programs = findPrograms();
  const folder = mkdtempSync(join(tmpdir(), 'wifleet-postgres-'));
  const [data, passwordFile, log] = ['data', 'password', 'log'].map((name) => join(folder, name));
  const password = randomBytes(12).toString('hex');
  writeFileSync(passwordFile, password);

  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? NOBODY : undefined;
  if (user) for (const path of [folder, passwordFile]) chownSync(path, user.uid, user.gid);
  const tool = (name: string, ...args: string[]) =>
    run(join(programs, name), ['-D', data, ...args], { ...user, cwd: folder });

  const port = await freePort();
  const settings = `port = ${port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nfsync = off\n`;
  try {
    const login = ['-U', 'wifleet', '-A', 'scram-sha-256', '--pwfile', passwordFile];
    await tool('initdb', ...login, '-E', 'UTF8', '--no-locale', '--no-sync');
    writeFileSync(join(data, 'postgresql.auto.conf'), `${settings}ssl = ${tls ? 'on' : 'off'}\n`);
    for (const [name, pem] of tls
      ? [
          ['server.crt', tls.cert],
          ['server.key', tls.key],
        ]
      : []) {
      writeFileSync(join(data, name), pem, { mode: 0o600 });
      if (user) chownSync(join(data, name), user.uid, user.gid);
    }
    await tool('pg_ctl', '-l', log, '-w', 'start');
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }

  const urlOf = (name: string) => `postgresql://wifleet:${password}@127.0.0.1:${port}/${name}`;
  let databases = 0;
  return {
    async createDatabase() {
      const name = `wifleet_${++databases}`;
      await sql(urlOf('postgres'), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    async whileDown(work) {
      await tool('pg_ctl', '-m', 'fast', '-w', 'stop');
      await work().finally(() => tool('pg_ctl', '-l', log, '-w', 'start'));
    },
    async stop() {
      if (!existsSync(folder)) return;
      await tool('pg_ctl', '-m', 'fast', '-w', 'stop');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Runs SQL on a connection of its own, and gives the rows. */
export async function sql(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}
