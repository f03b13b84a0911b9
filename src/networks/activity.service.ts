import { Injectable } from '@nestjs/common';
import type { Page, PageRequest } from '../common/page.js';
import { type ActivityAction, type ActivityEntry, recordActivity } from '../database/activity.js';
import { Database, type Transaction } from '../database/database.js';

export interface ActivityView {
  id: string;
  at: string;
  actor: string;
  action: ActivityAction;
  summary: string;
  /** The import that an undo would revert. */
  undoable: boolean;
}

const LISTED = { id: true, at: true, actor: true, action: true, summary: true } as const;

/** Who changed the catalogue, saw its secrets or administered the installation, and when. */
@Injectable()
export class ActivityService {
  constructor(private readonly database: Database) {}

  record(entry: ActivityEntry, tx: Transaction = this.database.client): Promise<void> {
    return recordActivity(tx, entry);
  }

  async list({ offset, limit }: PageRequest): Promise<Page<ActivityView>> {
    const { activity } = this.database.client;
    const orderBy = { at: 'desc' } as const;
    const [rows, total, undoable] = await Promise.all([
      activity.findMany({ orderBy, skip: offset, take: limit, select: LISTED }),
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
