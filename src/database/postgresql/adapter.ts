import { PrismaPg } from '@prisma/adapter-pg';
import {
  isDriverAdapterError,
  type SqlDriverAdapterFactory,
  type SqlQueryable,
} from '@prisma/driver-adapter-utils';
import type { PostgresAddress } from './address.js';
import { unavailable } from './errors.js';

const SOCKET_FAULTS = ['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout'];
/** The SQLSTATE classes of connection faults, exhausted resources and shutdowns. */
const SERVER_FAULTS = /^(08|53|57P)/;

/** Prisma's adapter, with a server that goes away reported as DATABASE_UNAVAILABLE. */
export function postgresAdapter(address: PostgresAddress): SqlDriverAdapterFactory {
  const { url, schema, location } = address;
  const stock = new PrismaPg({ connectionString: url, keepAlive: true }, { schema });

  function explain(error: unknown): never {
    if (isDriverAdapterError(error)) {
      const { kind, originalCode = '' } = error.cause;
      const isFault = SOCKET_FAULTS.includes(kind) || SERVER_FAULTS.test(originalCode);
      throw isFault ? unavailable({ code: originalCode || undefined }, location) : error;
    }
    // The driver gives a lost connection no code.
    const isLost = error instanceof Error && /connection (terminated|error)/i.test(error.message);
    throw isLost ? unavailable(error, location) : error;
  }

  function explaining<T extends SqlQueryable>(target: T): T {
    const queryRaw = target.queryRaw.bind(target);
    const executeRaw = target.executeRaw.bind(target);
    target.queryRaw = (query) => queryRaw(query).catch(explain);
    target.executeRaw = (query) => executeRaw(query).catch(explain);
    return target;
  }

  return {
    provider: stock.provider,
    adapterName: stock.adapterName,
    async connect() {
      const adapter = explaining(await stock.connect());
      const start = adapter.startTransaction.bind(adapter);
      adapter.startTransaction = (level) => start(level).then(explaining, explain);
      return adapter;
    },
  };
}
