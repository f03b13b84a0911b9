import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { withConnection } from '../../src/database/sqlite/connection.js';
import { serveApi } from '../support/api.js';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';
import { smallDisk } from '../support/small-disk.js';
import { CAMPUS_CSV, type Site, until } from '../support/wifleet.js';

const errorOf = async (site: Site, ...args: string[]) => {
  const { code, json } = await site.run(...args, '--json');
  expect(code).toBe(1);
  return json.error;
};
const checksOf = async (site: Site) => (await site.run('doctor', '--json')).json.checks;

describe('on a full disk', () => {
  test('output that is cut short fails the command, and leaves no half of a file', async () => {
    const site = await newSite();
    await site.must('import', CAMPUS_CSV);
    const disk = await smallDisk(site);
    const out = disk.seen('out');
    disk.fill({ leaving: 4096 });

    for (const args of [['export'], ['networks', 'list', '--json'], ['render']]) {
      const { code, stderr } = await site.inShell(`"$@" > ${out}`, ...args);
      expect([code, stderr]).toEqual([1, expect.stringContaining('OUTPUT_FAILED')]);
      expect(statSync(out).size).toBe(0);
    }
    for (const args of [['--help'], ['history'], ['import', CAMPUS_CSV, '--dry-run']])
      expect((await site.inShell('"$@" > /dev/full', ...args)).code).toBe(1);
    for (const args of [
      ['export', '--output'],
      ['database', 'backup'],
    ]) {
      const { code, stderr } = await site.run(...args, join(disk.path, 'new'));
      expect([code, stderr]).toEqual([1, expect.stringContaining('OUTPUT_FAILED')]);
    }
    expect(readdirSync(disk.seen()).sort()).toEqual(['filler', 'out']);
    expect((await site.inShell('set -o pipefail; "$@" | true', 'export')).code).toBe(0);
  });

  test('a first start fails with the cause, and the next one works', async () => {
    const site = await newSite();
    const disk = await smallDisk(site);
    site.env.WIFLEET_HOME = join(disk.path, 'home');
    disk.fill();
    expect(await errorOf(site, 'history')).toMatchObject({ code: 'DATABASE_UNAVAILABLE' });
    disk.free();

    // Only the key meets the full disk.
    mkdirSync(disk.seen('second'));
    site.env.WIFLEET_HOME = join(disk.path, 'second');
    symlinkSync(site.file('elsewhere.db', ''), disk.seen('second/wifleet.db'));
    disk.fill();
    expect((await errorOf(site, 'history')).message).toContain('ENOSPC');
    expect(readdirSync(disk.seen('second'))).toEqual(['wifleet.db']);
    disk.free();
    await site.must('import', CAMPUS_CSV);

    // As the release left it.
    writeFileSync(disk.seen('home/wifleet.key'), '');
    site.env.WIFLEET_HOME = join(disk.path, 'home');
    await site.must('import', CAMPUS_CSV);
  });

  test('the service answers 503 with the cure, until there is room again', async () => {
    const site = await newSite();
    const disk = await smallDisk(site);
    site.env.WIFLEET_HOME = disk.path;
    const { api, stranger } = await serveApi(site);
    const importing = () =>
      api
        .post('/api/imports')
        .type('text/csv')
        .send(toCsv(flats(2000)));
    disk.fill();

    expect((await importing().expect(503)).body).toMatchObject({
      code: 'DATABASE_UNAVAILABLE',
      detail: expect.stringContaining('full disk'),
    });
    expect((await stranger.get('/health').expect(503)).text).not.toContain(disk.path);
    expect((await api.get('/api/networks').expect(200)).body.total).toBe(0);
    disk.free();
    await until(async () => (await stranger.get('/health')).status === 200);
    await importing().expect(200);
  });
});

test('a corrupt page is named by doctor, by the commands and by the service', async () => {
  const site = await newSite();
  await site.must('import', CAMPUS_CSV);
  const file = site.inHome('wifleet.db');
  const { rows } = await withConnection(site.file('probe.db', readFileSync(file)), (copy) =>
    copy.query("SELECT rootpage FROM sqlite_master WHERE name = 'Run_startedAt_idx'"),
  );
  const at = (Number(rows[0][0]) - 1) * 4096;
  writeFileSync(file, readFileSync(file).fill(0xaa, at, at + 4096));

  expect((await checksOf(site))[0]).toMatchObject({
    status: 'failed',
    code: 'DATABASE_DAMAGED',
    message: expect.stringContaining('corrupt'),
  });
  expect((await errorOf(site, 'history')).cure).toEqual({ code: 'restore-backup' });
  const backup = await errorOf(site, 'database', 'backup', join(site.folder, 'copy'));
  expect(backup.code).toBe('DATABASE_DAMAGED');
  const { api, stranger } = await serveApi(site);
  expect((await api.get('/api/runs').expect(503)).body.code).toBe('DATABASE_DAMAGED');
  expect((await stranger.get('/health').expect(503)).body.code).toBe('DATABASE_DAMAGED');
});

test('a key saved by PowerShell or Notepad, and a database that is a link, work', async () => {
  const site = await newSite();
  await site.must('history');
  const [keyFile, elsewhere] = [site.inHome('wifleet.key'), join(site.folder, 'elsewhere.db')];
  renameSync(site.inHome('wifleet.db'), elsewhere);
  symlinkSync(elsewhere, site.inHome('wifleet.db'));
  const text = `\ufeff${readFileSync(keyFile, 'utf8').trim()}\r\n`;
  const utf16 = () => Buffer.from(text, 'utf16le');

  for (const [index, bytes] of [utf16(), utf16().swap16(), Buffer.from(text)].entries()) {
    writeFileSync(keyFile, bytes);
    await site.must('networks', 'set', `Open ${index}`, '--security', 'open');
  }
  expect((await site.must('networks', 'list', '--json')).json).toHaveLength(3);
  chmodSync(keyFile, 0o644);
  expect(await checksOf(site)).toContainEqual(
    expect.objectContaining({ subject: 'key', status: 'warning' }),
  );
});

test("another program's SQLite file is refused, and left as it was", async () => {
  const site = await newSite();
  mkdirSync(site.inHome(''));
  const file = site.inHome('wifleet.db');
  await withConnection(file, (connection) => connection.script('CREATE TABLE invoices (id)'));
  const before = readFileSync(file);
  expect((await errorOf(site, 'history')).code).toBe('DATABASE_FOREIGN');
  expect(readFileSync(file).equals(before)).toBe(true);
});

test('an option whose "" was dropped does not take the next option for its value', async () => {
  const site = await newSite();
  await site.must('networks', 'set', 'Lobby', '--security', 'open', '--group', 'north');
  const cure = { code: 'INVALID_INPUT', message: expect.stringContaining('--group=') };
  expect(await errorOf(site, 'networks', 'set', 'Lobby', '--group', '--hidden')).toEqual(cure);
  expect(await errorOf(site, 'devices', 'set', 'T1', '--group', '--name=A')).toEqual(cure);
  expect((await site.run('networks', 'set', 'Lobby', '--group')).stderr).toContain('--group=');

  await site.must('networks', 'set', 'Lobby', '--group=', '--hidden', '--note', '--see desk');
  expect((await site.must('networks', 'list', '--json')).json).toMatchObject([
    { groups: [], hidden: true, note: '--see desk' },
  ]);
});

test('a limit on virtual memory gives one message, whose cure works', async () => {
  const site = await newSite();
  const limited = (...args: string[]) => site.inShell('ulimit -v 6000000; exec "$@"', ...args);
  for (const args of [['history'], ['serve', '--port', '0']]) {
    const { code, stderr } = await limited(...args);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^Error \(OUT_OF_MEMORY\).*\n$/)]);
  }
  site.env.NODE_OPTIONS = '--disable-wasm-trap-handler';
  expect((await limited('history')).code).toBe(0);
});
