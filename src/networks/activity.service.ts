import { Injectable } from '@nestjs/common';
import { newId } from '../common/ids.js';
import type { Page, PageRequest } from '../common/page.js';
import { Database, type Transaction } from '../database/database.js';

export type ActivityAction = 'import' | 'undo' | 'add' | 'edit' | 'remove' | 'reveal' | 'export';

export interface ActivityView {
  id: string;
  at: string;
  actor: string;
  action: ActivityAction;
  summary: string;
  /** The import that an undo would revert. */
  undoable: boolean;
}

/** Who changed the catalogue or saw its secrets, and when. */
@Injectable()
export class ActivityService {
  constructor(private readonly database: Database) {}

  async record(
    entry: {
      actor: string;
      action: ActivityAction;
      summary: string;
      sealedUndo?: Uint8Array<ArrayBuffer>;
    },
    tx: Transaction = this.database.client,
  ): Promise<void> {
    await tx.activity.createMany({ data: { id: newId(), at: new Date(), ...entry } });
  }

  async list({ offset, limit }: PageRequest): Promise<Page<ActivityView>> {
    const { activity } = this.database.client;
    const orderBy = { at: 'desc' } as const;
    const [rows, total, undoable] = await Promise.all([
      activity.findMany({ orderBy, skip: offset, take: limit, omit: { sealedUndo: true } }),
      activity.count(),
      activity.findFirst({ orderBy, where: { sealedUndo: { not: null } }, select: { id: true } }),
    ]);
    const items = rows.map((row) => ({
      ...row,
      at: row.at.toISOString(),
      action: row.action as ActivityAction,
      undoable: row.id === undoable?.id,
    }));
    return { items, total, offset, limit };
  }
}
