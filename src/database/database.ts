import type { OnModuleDestroy } from '@nestjs/common';
import { systemCode, type Warning, WifleetError } from '../common/errors.js';
import { faultIn } from './fault.js';
import type { Prisma, PrismaClient } from './generated/sqlite/client.js';
import { DatabaseHealth } from './health.js';
import { holdsSecrets } from './keys/sealed-columns.js';

export type Transaction = Prisma.TransactionClient;
export type DatabaseKind = 'sqlite' | 'postgresql';

/** Throws when the database is no longer the one to use, or the key no longer its key. */
type Guard = (tx: Transaction) => Promise<void> | void;

interface Operation {
  model?: string;
  operation: string;
  args: unknown;
  query: (args: unknown) => Promise<unknown>;
}

interface Particulars {
  schema?: string;
  warnings?: Warning[];
  /** Throws while a write of an ordinary size would fail, though a tiny one might not. */
  requireRoom?: () => void;
  /** Throws when what is stored is damaged, though a cache would still answer. */
  requireReadable?: () => Promise<void>;
}

const TEN_MINUTES = 600_000;

/** Prisma's own limits are 2 s and 5 s, and a large import outlasts both. */
export const TRANSACTION_LIMITS = { maxWait: TEN_MINUTES, timeout: TEN_MINUTES };

/** For work on every row, which takes as long as the database is large. It is a timer's maximum. */
export const NO_TIME_LIMIT = 2 ** 31 - 1;

export class Database implements OnModuleDestroy {
  readonly client: PrismaClient;
  readonly health: DatabaseHealth;
  /** Quoted, for the little SQL that Prisma does not write. */
  readonly schema: string;
  /** About the connection, for `doctor` and `serve` to show. */
  readonly warnings: Warning[];
  readonly #unguarded: PrismaClient;
  readonly #guards: Guard[] = [];

  constructor(
    prisma: PrismaClient,
    readonly kind: DatabaseKind,
    /** Safe to print. */
    readonly location: string,
    { schema = 'main', warnings = [], requireRoom, requireReadable }: Particulars,
  ) {
    this.schema = schema;
    this.warnings = warnings;
    this.#unguarded = around(prisma, ({ query, args }) => this.#explained(query(args)));
    this.client = around(this.#unguarded, (operation) => this.#guarded(operation));
    this.health = new DatabaseHealth({
      read: async () => {
        await requireReadable?.();
        await this.#guard(this.#unguarded);
      },
      write: () => {
        requireRoom?.();
        return this.transaction((tx) =>
          tx.installation.updateMany({ data: { probedAt: new Date() } }),
        );
      },
    });
  }

  /** Guards run first in every transaction, and with every other use of a table of secrets. */
  addGuard(guard: Guard): void {
    this.#guards.push(guard);
  }

  /** SQLite has one writer at a time: inside `work`, write only through `tx` and do no tablet I/O. */
  transaction<T>(work: (tx: Transaction) => Promise<T>, timeout = TEN_MINUTES): Promise<T> {
    return this.#explained(
      this.#unguarded.$transaction(
        async (tx) => {
          await this.#guard(tx);
          return work(tx);
        },
        { timeout },
      ),
    );
  }

  close(): Promise<void> {
    return this.client.$disconnect();
  }

  onModuleDestroy(): Promise<void> {
    return this.close();
  }

  async #guard(tx: Transaction): Promise<void> {
    for (const guard of this.#guards) await guard(tx);
  }

  /** A read is checked afterwards, because the key can change while it is under way. */
  async #guarded({ model, operation, query, args }: Operation): Promise<unknown> {
    if (!holdsSecrets(model) || operation === 'count') return query(args);
    const isRead = operation.startsWith('find');
    if (!isRead) await this.#guard(this.#unguarded);
    const result = await query(args);
    if (isRead) await this.#guard(this.#unguarded);
    return result;
  }

  async #explained<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (hasExpired(error)) throw tookTooLong(this.location);
      const fault = faultIn(error);
      if (fault) this.health.report(fault);
      throw fault ?? error;
    }
  }
}

function around(
  client: PrismaClient,
  $allOperations: (operation: Operation) => Promise<unknown>,
): PrismaClient {
  return client.$extends({ query: { $allOperations } }) as unknown as PrismaClient;
}

/** Prisma has one code for every error of a transaction, and gives the limit only with this one. */
function hasExpired(error: unknown): boolean {
  return systemCode(error) === 'P2028' && 'timeout' in ((error as { meta?: object }).meta ?? {});
}

function tookTooLong(location: string): WifleetError {
  return new WifleetError(
    'DATABASE_UNAVAILABLE',
    `A change to the database ${location} passed the limit of 10 minutes, so none of it was saved. ` +
      'Try again when the database is less busy, and keep this computer awake meanwhile.',
  );
}

export function isUniqueViolation(error: unknown): boolean {
  return systemCode(error) === 'P2002';
}
