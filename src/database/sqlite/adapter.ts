import type {
  SqlDriverAdapter,
  SqlQuery,
  SqlResultSet,
  Transaction,
} from '@prisma/driver-adapter-utils';
import { MODELS } from '../tables.js';
import { Connection } from './connection.js';
import { LogFlusher } from './log-flusher.js';
import { fromSqlite, toSqlite } from './values.js';

export const ADAPTER_INFO = { provider: 'sqlite', adapterName: 'wifleet-sqlite' } as const;

const FIRST_ROWS = MODELS.map((model) => `SELECT 1 FROM "${model}" NOT INDEXED LIMIT 1;`).join('');

/**
 * Prisma's driver adapter for one SQLite file. The stock adapters lose acknowledged writes when
 * writers overlap (see `Connection`). Here every write is in a transaction, transactions take
 * turns on one connection, and reads use another, so that they never wait for a writer.
 */
export class SqliteAdapter implements SqlDriverAdapter {
  readonly provider = ADAPTER_INFO.provider;
  readonly adapterName = ADAPTER_INFO.adapterName;
  readonly #reader: Connection;
  readonly #writer: Connection;
  readonly #flusher: LogFlusher;
  #isPrepared = false;
  #lastTurn = Promise.resolve();

  constructor(path: string) {
    this.#reader = new Connection(path);
    this.#writer = new Connection(path);
    this.#flusher = new LogFlusher(path);
  }

  async queryRaw(query: SqlQuery): Promise<SqlResultSet> {
    if (!/^\s*SELECT\b/i.test(query.sql)) return this.#write((tx) => tx.queryRaw(query));
    return fromSqlite(await this.#reader.query(query.sql, toSqlite(query)));
  }

  executeRaw(query: SqlQuery): Promise<number> {
    return this.#write((tx) => tx.executeRaw(query));
  }

  executeScript(script: string): Promise<void> {
    return this.#write(() => this.#writer.script(script));
  }

  async startTransaction(): Promise<Transaction> {
    const endTurn = await this.#takeTurn();
    try {
      // `LogFlusher` takes over the flush at each commit.
      if (!this.#isPrepared) await this.#writer.script('PRAGMA synchronous = NORMAL');
      this.#isPrepared = true;
      await this.#writer.begin();
      return transactionOn(this.#writer, endTurn, this.#flusher);
    } catch (error) {
      endTurn();
      throw error;
    }
  }

  /** Empties the reader's cache, and reads the schema and the start of every table from the file. */
  readAfresh(): Promise<void> {
    return this.#reader.script(
      `PRAGMA shrink_memory; SELECT count(sql) FROM sqlite_master; ${FIRST_ROWS}`,
    );
  }

  /** Lets the writes that are already waiting finish. */
  async dispose(): Promise<void> {
    const endTurn = await this.#takeTurn();
    await this.#flusher.idle();
    this.#reader.close();
    this.#writer.checkpoint();
    this.#writer.close();
    endTurn();
  }

  async #write<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const tx = await this.startTransaction();
    const result = await work(tx).catch(async (error: unknown) => {
      await tx.rollback();
      throw error;
    });
    await tx.commit();
    return result;
  }

  #takeTurn(): Promise<() => void> {
    return new Promise((grant) => {
      this.#lastTurn = this.#lastTurn.then(() => new Promise((endTurn) => grant(endTurn)));
    });
  }
}

function transactionOn(writer: Connection, endTurn: () => void, flusher: LogFlusher): Transaction {
  let ended = false;
  const connection = (): Connection => {
    if (ended || !writer.inTransaction) throw new Error('The transaction has ended.');
    return writer;
  };
  const end = async (): Promise<void> => {
    if (ended) return;
    ended = true;
    await writer.rollback().finally(endTurn);
  };
  return {
    ...ADAPTER_INFO,
    // Prisma then calls `commit` and `rollback`, and sends no SQL of its own for them.
    options: { usePhantomQuery: true },
    queryRaw: async (query) => fromSqlite(await connection().query(query.sql, toSqlite(query))),
    executeRaw: async (query) => connection().change(query.sql, toSqlite(query)),
    rollback: end,
    async commit() {
      try {
        await connection().commit();
      } finally {
        await end();
      }
      await flusher.flush();
    },
  };
}
