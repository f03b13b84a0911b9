import fs from 'node:fs';
import type { Sandbox } from '../shell/sandbox.js';

export interface WakeLock {
  name: string;
  /** As asked for; Infinity when the entry has no timeout. */
  seconds: number;
}

/**
 * The kernel's /sys/power/wake_lock and wake_unlock. Timeouts run on a clock that only `sleep`
 * advances, so a busy host cannot make a lock expire.
 */
export class WakeLocks {
  clock = 0;
  private readonly locks = new Map<string, WakeLock & { expires: number }>();

  constructor(private readonly sandbox: Sandbox) {}

  get held(): WakeLock[] {
    return this.heldAt(this.clock);
  }

  heldAt(time: number): WakeLock[] {
    this.collect();
    return [...this.locks.values()]
      .filter((lock) => lock.expires >= time)
      .map(({ name, seconds }) => ({ name, seconds }));
  }

  /** Takes in what shells have written to the two files since the last look. */
  collect(): void {
    const writes = [this.take('wake_lock'), this.take('wake_unlock')].flat();
    for (const { file, line } of writes.sort((a, b) => a.time - b.time)) {
      const [, name, nanoseconds = Infinity] = /^(\S+)(?:\s+(\d+))?$/.exec(line) ?? [];
      if (!name) continue;
      const seconds = Number(nanoseconds) / 1e9 || Infinity;
      if (file === 'wake_unlock') this.locks.delete(name);
      else this.locks.set(name, { name, seconds, expires: this.clock + seconds });
    }
  }

  clear(): void {
    this.collect();
    this.locks.clear();
  }

  private take(file: string) {
    const path = this.sandbox.hostPath(`/sys/power/${file}`);
    const stat = fs.statSync(path, { throwIfNoEntry: false });
    if (!stat?.size) return [];
    const line = fs.readFileSync(path, 'utf8').trim();
    fs.truncateSync(path);
    return [{ file, line, time: stat.mtimeMs }];
  }
}
