import { PrismaPg } from '@prisma/adapter-pg';
import {
  isDriverAdapterError,
  type SqlDriverAdapterFactory,
  type SqlQueryable,
  type Transaction,
} from '@prisma/driver-adapter-utils';
import type { PoolConfig } from 'pg';
import { toFault } from './errors.js';

const SOCKET_FAULTS = [
  'DatabaseNotReachable',
  'ConnectionClosed',
  'SocketTimeout',
  'TlsConnectionError',
];
/** The SQLSTATEs of connections, log-ins, resources, shutdowns, disks and corruption. */
const SERVER_FAULTS = /^(08|25006|25P03|28|3D|42501|53|57P|58|XX00[12])/;
/** The driver gives a lost connection no code. */
const LOST = /connection (terminated|error)|timeout (expired|exceeded)|not queryable/i;

/** A host that vanishes in a transaction would otherwise hold its locks against the others. */
const LIMIT_IDLING = "SET LOCAL idle_in_transaction_session_timeout = '60s'";

/** Prisma's adapter, with trouble at the server reported as a `DatabaseFault`. */
export function postgresAdapter(
  pool: PoolConfig,
  schema: string,
  location: string,
): SqlDriverAdapterFactory {
  const stock = new PrismaPg(pool, { schema });

  function explain(error: unknown): never {
    if (isDriverAdapterError(error)) {
      const { kind, originalCode = '' } = error.cause;
      const isFault = SOCKET_FAULTS.includes(kind) || SERVER_FAULTS.test(originalCode);
      throw isFault ? toFault({ code: originalCode || undefined }, location) : error;
    }
    const isLost = error instanceof Error && ('syscall' in error || LOST.test(error.message));
    throw isLost ? toFault(error, location) : error;
  }

  function explaining<T extends SqlQueryable>(target: T): T {
    const queryRaw = target.queryRaw.bind(target);
    const executeRaw = target.executeRaw.bind(target);
    target.queryRaw = (query) => queryRaw(query).catch(explain);
    target.executeRaw = (query) => executeRaw(query).catch(explain);
    return target;
  }

  async function prepare(tx: Transaction): Promise<Transaction> {
    const run = (sql: string): Promise<number> => tx.executeRaw({ sql, args: [], argTypes: [] });
    try {
      await run(LIMIT_IDLING);
      return explaining(tx);
    } catch (error) {
      await run('ROLLBACK').catch(() => undefined);
      await tx.rollback();
      throw error;
    }
  }

  return {
    provider: stock.provider,
    adapterName: stock.adapterName,
    async connect() {
      const adapter = explaining(await stock.connect());
      const start = adapter.startTransaction.bind(adapter);
      adapter.startTransaction = (level) => start(level).then(prepare).catch(explain);
      return adapter;
    },
  };
}
