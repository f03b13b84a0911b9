import { open } from 'node:fs/promises';
import { cannotFlush } from './errors.js';

/**
 * Makes commits durable. SQLite would flush its log at each one, on the event loop; here the
 * flush runs off it, and commits that arrive together share one.
 */
export class LogFlusher {
  #running: Promise<unknown> = Promise.resolve();
  #next: Promise<void> | undefined;

  constructor(private readonly databasePath: string) {}

  /** Resolves when everything committed before the call is on disk. */
  flush(): Promise<void> {
    this.#next ??= this.#running.then(() => {
      this.#next = undefined;
      const flushed = this.#flushNow();
      this.#running = flushed.catch(() => undefined);
      return flushed;
    });
    return this.#next;
  }

  async idle(): Promise<void> {
    await (this.#next ?? this.#running).catch(() => undefined);
  }

  // Closing a file drops the process's locks on it, and SQLite holds none on the log.
  async #flushNow(): Promise<void> {
    try {
      const log = await open(`${this.databasePath}-wal`, 'r+');
      await log.datasync().finally(() => log.close());
    } catch (error) {
      throw cannotFlush(error, this.databasePath);
    }
  }
}
