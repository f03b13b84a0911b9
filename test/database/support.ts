import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterEach } from '@jest/globals';
import { Settings } from '../../src/common/settings.js';
import type { Database } from '../../src/database/database.js';
import { openDatabase } from '../../src/database/open.js';

export type Env = Record<string, string>;

const folders: string[] = [];
const opened: Database[] = [];

afterEach(async () => {
  for (const database of opened.splice(0)) await database.close();
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'wifleet-database-'));
  folders.push(folder);
  return folder;
}

/** A data folder that does not exist yet, with a name that would need escaping in a URL. */
export function newHome() {
  const home = join(newFolder(), 'données #1 100%');
  return {
    home,
    env: { WIFLEET_HOME: home },
    databaseFile: join(home, 'wifleet.db'),
    keyFile: join(home, 'wifleet.key'),
  };
}

export async function open(env: Env) {
  const result = await openDatabase(new Settings(env));
  opened.push(result.database);
  return result;
}

export async function revision({ client }: Database) {
  return (await client.installation.findUniqueOrThrow({ where: { id: 1 } })).revision;
}

export const INCREMENT = { where: { id: 1 }, data: { revision: { increment: 1 } } };

export function activity(id: string) {
  return { id, at: new Date('2025-03-04T05:06:07.089Z'), actor: 'ada', action: 'a', summary: 's' };
}

export function tablet(serial: string) {
  const place = { station: 'local', address: serial };
  return { serial, reportedSerial: serial, model: 'Tab', release: '7.1', api: 25, ...place };
}

/** Runs writer.ts in several processes that open the database at one moment. Gives their keys' fingerprints. */
export async function runWriters(launchers: string[][], rounds: number, env: Env) {
  const script = fileURLToPath(new URL('writer.ts', import.meta.url));
  const writers = launchers.map(([node, ...options]) =>
    promisify(execFile)(node, [...options, '--import', 'tsx', script, String(rounds)], { env }),
  );
  const ready = writers.map(
    ({ child }) => new Promise((resolve) => child.stdout!.once('data', resolve)),
  );
  await Promise.race([Promise.all(ready), ...writers]).finally(() => {
    for (const { child } of writers) child.stdin!.end();
  });
  return (await Promise.all(writers)).map(({ stdout }) => stdout.trim().split('\n').at(-1));
}
