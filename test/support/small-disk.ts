import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '../../src/common/errors.js';
import { closeAfterTest } from './site.js';
import type { Site } from './wifleet.js';

const BYTES = 8 * 1024 * 1024;

/** A real file system that can fill up. It is mounted only for the site's own commands. */
export async function smallDisk(site: Site) {
  const path = join(site.folder, 'disk');
  mkdirSync(path);
  const script = `mount -t tmpfs -o size=${BYTES} tmpfs "$0" && echo mounted && exec cat`;
  const holder = spawn('unshare', ['--map-root-user', '--mount', 'sh', '-c', script, path], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(holder, 'close');
  closeAfterTest({ close: async () => void (holder.stdin.end(), await ended) });
  await Promise.race([once(holder.stdout, 'data'), ended]);
  if (holder.exitCode !== null) throw new Error('This test needs Linux user namespaces.');
  const enter = [
    'nsenter',
    `--target=${holder.pid}`,
    '--user',
    '--mount',
    '--preserve-credentials',
  ];
  site.launcher = [...enter, ...site.launcher];

  /** Where the test itself finds a file of the disk. */
  const seen = (name = '') => join(`/proc/${holder.pid}/root`, path, name);
  return {
    path,
    seen,
    fill({ leaving = 0 } = {}) {
      writeFileSync(seen('spare'), Buffer.alloc(leaving));
      try {
        writeFileSync(seen('filler'), Buffer.alloc(BYTES));
      } catch (error) {
        if (systemCode(error) !== 'ENOSPC') throw error;
      }
      rmSync(seen('spare'));
    },
    makeReadOnly: () =>
      execFileSync(enter[0], [...enter.slice(1), 'mount', '-o', 'remount,bind,ro', path]),
    free: () => rmSync(seen('filler')),
  };
}
