import type { OnModuleDestroy } from '@nestjs/common';
import { systemCode } from '../common/errors.js';
import type { Prisma, PrismaClient } from './generated/sqlite/client.js';

export type Transaction = Prisma.TransactionClient;
export type DatabaseKind = 'sqlite' | 'postgresql';

const TEN_MINUTES = 600_000;

/** Prisma's own limits are 2 s and 5 s, and a large import outlasts both. */
export const TRANSACTION_LIMITS = { maxWait: TEN_MINUTES, timeout: TEN_MINUTES };

export class Database implements OnModuleDestroy {
  constructor(
    readonly client: PrismaClient,
    readonly kind: DatabaseKind,
    /** Safe to print. */
    readonly location: string,
  ) {}

  /** SQLite has one writer at a time: inside `work`, write only through `tx` and do no device I/O. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.client.$transaction(work);
  }

  close(): Promise<void> {
    return this.client.$disconnect();
  }

  onModuleDestroy(): Promise<void> {
    return this.close();
  }
}

export function isUniqueViolation(error: unknown): boolean {
  return systemCode(error) === 'P2002';
}
