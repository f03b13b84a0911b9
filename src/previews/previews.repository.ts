import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '../database/database.js';
import type { PreviewRow } from '../database/rows.js';

@Injectable()
export class PreviewsRepository {
  constructor(private readonly database: Database) {}

  /** Each new preview clears away those that have expired. */
  async create(row: Omit<PreviewRow, 'outcome'>, tx?: Transaction): Promise<void> {
    if (!tx) return this.database.transaction((own) => this.create(row, own));
    await tx.preview.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    await tx.preview.createMany({ data: row });
  }

  find(id: string, tx: Transaction = this.database.client): Promise<PreviewRow | null> {
    return tx.preview.findFirst({ where: { id, expiresAt: { gt: new Date() } } });
  }

  /** Of any number of callers, in any processes, one gets `true`. */
  async setOutcome(
    id: string,
    outcome: string,
    tx: Transaction = this.database.client,
  ): Promise<boolean> {
    const { count } = await tx.preview.updateMany({
      where: { id, outcome: null },
      data: { outcome },
    });
    return count > 0;
  }
}
