import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { withConnection } from '../../src/database/sqlite/connection.js';
import { RELEASED, RELEASED_FILE, releasedSite } from '../released/installation.js';
import { beforeFileCall } from '../support/file-faults.js';
import { NOBODY } from '../support/postgres.js';
import { newSite } from '../support/site.js';
import { smallDisk } from '../support/small-disk.js';
import { type Program, type Site, until } from '../support/wifleet.js';

const oldSite = () => releasedSite(undefined, { tablets: false });
const inHome = (site: Site, name: RegExp) =>
  readdirSync(site.inHome(''))
    .filter((one) => name.test(one))
    .map((one) => site.inHome(one));
const ssidsOf = async (site: Site) =>
  (await site.must('networks', 'list', '--json')).json.map(({ ssid }: { ssid: string }) => ssid);
const restoreOld = (site: Site) => [
  ...['database', 'restore', site.file('old.db', RELEASED_FILE)],
  ...['--force', '--json'],
];
const migrationsOf = (file: string) =>
  withConnection(file, async (one) => (await one.query('SELECT 1 FROM _prisma_migrations')).rows);

test('a key file that cannot be replaced is reported, and no later rotation loses a key', async () => {
  const site = await oldSite();
  const keyFile = site.inHome('wifleet.key');
  const bind = ['sh', '-c', 'mount --bind "$0" "$0" && exec "$@"', keyFile];
  site.launcher = ['unshare', '--map-root-user', '--mount', ...bind, process.execPath];
  const first = await site.run('database', 'rotate-key', '--json');
  const [next] = inHome(site, /\.next-/);
  const secondKey = readFileSync(next, 'utf8');
  writeFileSync(keyFile, secondKey);
  site.launcher = [process.execPath];
  const { json } = await site.must('database', 'rotate-key', '--json');

  const retired = inHome(site, /\.retired-/).map((file) => readFileSync(file, 'utf8'));
  expect(retired.sort()).toEqual([RELEASED.key, secondKey].sort());
  expect(readFileSync(json.retiredKeyFile, 'utf8')).toBe(secondKey);
  expect(first.code).toBe(0);
  expect(first.json.keyFile).toBe(next);
  expect(first.json.warnings).toEqual([expect.stringContaining(next)]);
});

describe('a command that starts while a restore sets the old database aside', () => {
  const hasDatabaseOpen = ({ child: { pid } }: Program) => {
    try {
      const files = readdirSync(`/proc/${pid}/fd`);
      return files.some((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`).endsWith('wifleet.db'));
    } catch {
      return false;
    }
  };

  test.each(['sound', 'damaged'])('waits, and keeps its write, if that was %s', async (state) => {
    const site = await oldSite();
    await site.must('history');
    if (state === 'damaged') {
      const file = site.inHome('wifleet.db');
      const { rows } = await withConnection(site.file('probe.db', readFileSync(file)), (copy) =>
        copy.query("SELECT rootpage FROM sqlite_master WHERE name = 'Run_startedAt_idx'"),
      );
      const at = (Number(rows[0][0]) - 1) * 4096;
      writeFileSync(file, readFileSync(file).fill(0xaa, at, at + 4096));
    }
    const [paused, resume] = ['paused', 'resume'].map((name) => join(site.folder, name));
    const pause = `fs.writeFileSync('${paused}', '');
      while (!fs.existsSync('${resume}')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`;
    const restoring = site.start(
      restoreOld(site),
      beforeFileCall(['fsyncSync', 'linkSync'], /replaced/, pause),
    );
    await until(() => existsSync(paused) || restoring.code !== null);
    const writing = site.start(['networks', 'set', 'Late', '--security', 'open']);
    await until(() => hasDatabaseOpen(writing) || writing.code !== null);
    await Promise.race([writing.done, sleep(3000)]);
    writeFileSync(resume, '');

    expect((await restoring.done).code).toBe(0);
    expect((await writing.done).code).toBe(0);
    expect(await ssidsOf(site)).toContain('Late');
  });
});

test('a backup migrates nothing, and a migration first keeps a copy', async () => {
  const site = await oldSite();
  const backup = join(site.folder, 'backup.db');
  await site.must('database', 'backup', backup);
  expect(await migrationsOf(backup)).toHaveLength(1);
  expect(inHome(site, /before-upgrade/)).toEqual([]);

  const noRoom = beforeFileCall(['fsyncSync'], /before-upgrade/, "fail('ENOSPC')");
  expect((await site.start(['history'], noRoom).done).stderr).toMatch(/not upgraded.*full/);
  await site.must('history');
  const copies = inHome(site, /before-upgrade/);
  expect(copies).toHaveLength(1);
  expect(await migrationsOf(copies[0])).toHaveLength(1);
  expect(statSync(copies[0]).mode & 0o777).toBe(0o600);
  expect((await site.must('database', 'rotate-key', '--json')).json.olderCopies).toEqual(copies);
});

// Only root can give a file to another user.
(process.getuid?.() === 0 ? test : test.skip)(
  "what root writes in the data folder belongs to the service's user",
  async () => {
    const site = await oldSite();
    execFileSync('chown', ['-R', `${NOBODY.uid}:${NOBODY.gid}`, site.inHome('')]);
    chownSync(site.inHome('wifleet.key'), 0, NOBODY.gid);
    chmodSync(site.inHome('wifleet.key'), 0o640);
    await site.must(...restoreOld(site));
    for (const log of inHome(site, /-(wal|shm)$/)) rmSync(log);
    writeFileSync(site.inHome('wifleet.db'), 'ruined'.repeat(1000));
    await site.must(...restoreOld(site));
    await site.must('database', 'rotate-key');

    const owners = (name: RegExp) =>
      new Set(
        inHome(site, name)
          .map((file) => statSync(file))
          .map(({ uid, gid, mode }) => `${uid}:${gid} ${(mode & 0o777).toString(8)}`),
      );
    expect(owners(/\.db/)).toEqual(new Set(['65534:65534 600']));
    expect(owners(/\.key/)).toEqual(new Set(['0:65534 640']));
  },
);

test('the copies that a killed backup or restore leaves are cleared by the next command', async () => {
  const site = await oldSite();
  await site.must('history');
  const stick = join(site.folder, 'stick');
  mkdirSync(stick);
  const kill = beforeFileCall(['fsyncSync'], /\.db/, "process.kill(process.pid, 'SIGKILL')");
  const leftovers = () => inHome(site, /^(?!wifleet\.(key|db(-wal|-shm|\.before.*)?$))/);
  await site.start(restoreOld(site), kill).done;
  expect(leftovers()).not.toEqual([]);
  await site.start(['database', 'backup', join(stick, 'backup.db')], kill).done;
  expect(readdirSync(stick)).not.toEqual([]);
  // As the last release named them.
  mkdirSync(site.inHome('restoring-aB3xYz'));
  writeFileSync(site.inHome('restoring-aB3xYz/copy.db'), 'copy');
  writeFileSync(site.inHome('wifleet.db.0b9f1c52-7a55-4c0e-9d53-6f1f5c7f2a10.part'), 'copy');

  await site.must('database', 'rotate-key');
  expect(leftovers()).toEqual([]);
  expect(readdirSync(stick)).toEqual([]);
});

test("a backup clears the last release's draft of its file, and nothing of the admin's own", async () => {
  const site = await oldSite();
  const own = [join(site.folder, 'restoring-photos'), site.inHome('restoring-photos')];
  for (const folder of own) {
    mkdirSync(folder);
    writeFileSync(join(folder, 'holiday.jpg'), '');
  }
  const draft = site.file('backup.db.0b9f1c52-7a55-4c0e-9d53-6f1f5c7f2a10.part', 'copy');
  await site.must('database', 'backup', join(site.folder, 'backup.db'));
  expect(own.filter(existsSync)).toEqual(own);
  expect(existsSync(draft)).toBe(false);
});

test('a disk error during a restore is named, and changes nothing', async () => {
  const site = await oldSite();
  await site.must('networks', 'set', 'Mine', '--security', 'open');
  const failing = beforeFileCall(['fsyncSync'], /\.db/, "fail('EIO')");
  const { error } = (await site.start(restoreOld(site), failing).done).json;
  expect(error.code).toBe('OUTPUT_FAILED');
  expect(error.message).toMatch(/Nothing was restored.*EIO/);
  expect(await ssidsOf(site)).toContain('Mine');
});

test.each(['full', 'read-only'])('a data folder that is %s can be backed up', async (state) => {
  const site = await newSite();
  const disk = await smallDisk(site);
  writeFileSync(disk.seen('wifleet.db'), RELEASED_FILE);
  writeFileSync(disk.seen('wifleet.key'), RELEASED.key);
  site.env.WIFLEET_HOME = disk.path;
  await site.must('networks', 'set', 'Mine', '--security', 'open');
  rmSync(disk.seen('wifleet.db-shm'), { force: true });
  if (state === 'full') disk.fill();
  else disk.makeReadOnly();
  const backup = join(site.folder, 'backup.db');
  await site.must('database', 'backup', backup);

  const { rows } = await withConnection(backup, (one) => one.query('SELECT 1 FROM Network'));
  expect(rows).toHaveLength(RELEASED.networks.length + 1);
});
