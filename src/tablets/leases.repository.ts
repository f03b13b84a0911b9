import { Injectable } from '@nestjs/common';
import { Database, isUniqueViolation, type Transaction } from '../database/database.js';
import type { LeaseRow } from '../database/rows.js';

type Holding = Pick<LeaseRow, 'serial' | 'holder'>;

@Injectable()
export class LeasesRepository {
  constructor(private readonly database: Database) {}

  find(serial: string): Promise<LeaseRow | null> {
    return this.database.client.lease.findUnique({ where: { serial } });
  }

  async isAnyHeld(): Promise<boolean> {
    const where = { expiresAt: { gt: new Date() } };
    return (await this.database.client.lease.count({ where })) > 0;
  }

  /** Gives `false` if the tablet has a lease already. */
  async add(data: LeaseRow): Promise<boolean> {
    try {
      await this.database.client.lease.create({ data });
      return true;
    } catch (error) {
      if (isUniqueViolation(error)) return false;
      throw error;
    }
  }

  /** Gives `false` if the old lease has been renewed or replaced since it was read. */
  async replace({ serial, holder, expiresAt }: LeaseRow, data: LeaseRow): Promise<boolean> {
    const where = { serial, holder, expiresAt };
    return (await this.database.client.lease.updateMany({ where, data })).count === 1;
  }

  /** Gives `false` if somebody else holds it by now. */
  async renew(where: Holding, expiresAt: Date): Promise<boolean> {
    return (
      (await this.database.client.lease.updateMany({ where, data: { expiresAt } })).count === 1
    );
  }

  async remove(where: Holding, tx: Transaction = this.database.client): Promise<void> {
    await tx.lease.deleteMany({ where });
  }
}
