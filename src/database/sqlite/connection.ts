import { setTimeout as sleep } from 'node:timers/promises';
import { type Handle, loadDriver, type Rows } from './driver.js';
import { cannotOpen, isBusy, translate } from './errors.js';

const LOCK_PATIENCE_MS = 120_000;
const LONGEST_PAUSE_MS = 20;

/**
 * One SQLite connection, which waits for another process's lock without blocking the event loop.
 *
 * libsql leaves a prepared statement running when it meets a lock, and from then on the connection
 * acknowledges writes that it never commits. So the write lock is only ever taken by `begin`, which
 * prepares nothing, and a connection whose query met a lock is replaced. That is done after the
 * wait, so that it also finds a file that a restore has meanwhile put in place of the old one.
 */
export class Connection {
  #handle: Handle;
  #mustReopen = false;

  constructor(
    readonly path: string,
    private readonly patienceMs = LOCK_PATIENCE_MS,
  ) {
    this.#handle = this.#open();
  }

  begin(): Promise<void> {
    return this.script('BEGIN IMMEDIATE');
  }

  commit(): Promise<void> {
    return this.script('COMMIT');
  }

  async rollback(): Promise<void> {
    if (this.inTransaction) await this.script('ROLLBACK');
  }

  /** SQLite ends a transaction by itself after some errors, such as a full disk. */
  get inTransaction(): boolean {
    return this.#handle.isOpen() && this.#handle.inTransaction();
  }

  async script(sql: string): Promise<void> {
    await this.#patiently(() => this.#handle.exec(sql));
  }

  query(sql: string, values: unknown[] = []): Promise<Rows> {
    return this.#patiently(() => {
      try {
        return this.#handle.query(sql, values);
      } catch (error) {
        if (isBusy(error) && !this.inTransaction) this.#mustReopen = true;
        throw error;
      }
    });
  }

  /** Gives the number of rows changed. Call it after `begin`. */
  change(sql: string, values: unknown[]): Promise<number> {
    return this.#patiently(() => this.#handle.change(sql, values));
  }

  /** Moves the log into the main file, so that a copy of that file alone is complete. */
  checkpoint(): void {
    try {
      this.#handle.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The log keeps every commit, and the next checkpoint takes them.
    }
  }

  close(): void {
    if (this.#handle.isOpen()) this.#handle.close();
  }

  #open(): Handle {
    const open = loadDriver();
    try {
      return open(this.path);
    } catch {
      throw cannotOpen(this.path);
    }
  }

  #reopen(): void {
    this.close();
    this.#handle = this.#open();
    this.#mustReopen = false;
  }

  async #patiently<T>(attempt: () => T): Promise<T> {
    const deadline = performance.now() + this.patienceMs;
    for (;;) {
      if (!this.#handle.isOpen()) throw new Error('The database is closed.');
      if (this.#mustReopen) this.#reopen();
      try {
        return attempt();
      } catch (error) {
        if (!isBusy(error) || performance.now() > deadline) throw translate(error, this.path);
      }
      await sleep(Math.random() * LONGEST_PAUSE_MS);
    }
  }
}

export async function withConnection<T>(
  path: string,
  work: (connection: Connection) => Promise<T>,
  patienceMs?: number,
): Promise<T> {
  const connection = new Connection(path, patienceMs);
  return work(connection).finally(() => connection.close());
}
