import type { Socket } from 'node:net';
import pg, { type ClientConfig } from 'pg';

const GOODBYE_MS = 1000;

// A pooler hides which backend is ours, so any of this user's that has long been at work counts.
const AT_WORK = `SELECT FROM pg_stat_activity
  WHERE usename = current_user AND datname = current_database() AND state = 'active'
  AND wait_event_type IS DISTINCT FROM 'Client' AND now() - query_start > $1 * interval '1 ms'`;

/**
 * The driver's client, but one that gives up on a connection that has gone silent. A query that
 * waits for a lock is silent too, so a second connection first asks whether the server is at work.
 */
export function clientWithDeadline(config: ClientConfig, patienceMs: number): typeof pg.Client {
  const timed = { ...config, keepAlive: true, connectionTimeoutMillis: patienceMs };

  async function serverIsAtWork(): Promise<boolean> {
    const witness = new pg.Client(timed).on('error', () => undefined);
    const timer = setTimeout(() => witness.connection.stream.destroy(), patienceMs / 2);
    try {
      await witness.connect();
      return (await witness.query(AT_WORK, [patienceMs / 2])).rows.length > 0;
    } catch {
      return false;
    } finally {
      clearTimeout(timer);
      hangUpSoon(witness);
      void witness.end();
    }
  }

  return class extends pg.Client {
    #watch: NodeJS.Timeout | undefined;

    constructor() {
      super(timed);
      // A lost connection also fails the query in progress, which reports it.
      for (const event of ['drain', 'end', 'error']) this.addListener(event, () => this.#relax());
    }

    override query(...args: unknown[]): never {
      if (!this.#watch) this.#expectAnswer();
      return super.query(...(args as [string])) as never;
    }

    override end(...args: unknown[]): never {
      this.#relax();
      hangUpSoon(this);
      return super.end(...(args as [])) as never;
    }

    #relax(): void {
      clearTimeout(this.#watch);
      this.#watch = undefined;
    }

    #expectAnswer(): void {
      const socket = this.connection.stream as Socket;
      const heard = socket.bytesRead;
      const isSilent = (): boolean => socket.bytesRead === heard;
      const judge = async (): Promise<void> => {
        const isLost = isSilent() && !(await serverIsAtWork()) && isSilent();
        if (this.#watch !== watch || socket.destroyed) return;
        if (isLost) socket.destroy();
        else this.#expectAnswer();
      };
      const watch = setTimeout(() => void judge(), patienceMs).unref();
      this.#watch = watch;
    }
  };
}

/** Closing waits for the server to close too, and a silent one would keep the process alive. */
function hangUpSoon(client: pg.Client): void {
  setTimeout(() => client.connection.stream.destroy(), GOODBYE_MS).unref();
}
