import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { inBatches } from '../../common/batches.js';
import { newId } from '../../common/ids.js';
import type { Page, PageRequest } from '../../common/page.js';
import {
  type ActivityAction,
  type ActivityEntry,
  recordActivity,
} from '../../database/activity.js';
import { Database, type Transaction } from '../../database/database.js';
import { parseColumn } from '../../database/json-column.js';
import type { Ssid } from '../../wifi/ssid.js';
import { type Field, fieldSchema } from '../fields.js';
import { type ChangeKind, describeChange, type NetworkChange } from '../network-change.js';
import type { HistoryFilter } from './filter.js';

export interface CatalogueEntry extends ActivityEntry {
  /** For an import: what its undo needs. */
  sealedUndo?: Uint8Array<ArrayBuffer>;
}

export interface Activity extends ActivityEntry {
  id: string;
  at: Date;
  /** How many networks it names. `null` where that is not known, or it did not change the catalogue. */
  networkCount: number | null;
}

export interface LoggedChange {
  ssid: Ssid;
  kind: ChangeKind;
  fields: Field[];
}

export interface ActivityQuery extends HistoryFilter, PageRequest {
  id?: string | undefined;
}

const UNDOABLE_IMPORTS = 10;
const COLUMNS = {
  id: true,
  at: true,
  actor: true,
  action: true,
  summary: true,
  networkCount: true,
} as const;
const fieldsSchema = z.array(fieldSchema);

@Injectable()
export class ActivityRepository {
  constructor(private readonly database: Database) {}

  record(entry: ActivityEntry, tx: Transaction = this.database.client): Promise<void> {
    return recordActivity(tx, entry);
  }

  async recordChanges(
    entry: CatalogueEntry,
    revision: number,
    changes: readonly NetworkChange[],
    tx: Transaction,
  ): Promise<void> {
    const activityId = newId();
    await tx.activity.createMany({
      data: { id: activityId, at: new Date(), revision, networkCount: changes.length, ...entry },
    });
    await inBatches(changes, (batch) =>
      tx.networkChange.createMany({
        data: batch.map((change) => {
          const { kind, fields } = describeChange(change);
          return { activityId, ssidHex: change.ssid, kind, fields: JSON.stringify(fields) };
        }),
      }),
    );
    if (entry.sealedUndo) await this.dropUndo(await this.undoableIds(tx, UNDOABLE_IMPORTS), tx);
  }

  /** Newest first. */
  async list({ offset, limit, id, ssid, ...filter }: ActivityQuery): Promise<Page<Activity>> {
    const { activity } = this.database.client;
    const where = { id, ...matching(filter), changes: ssid && { some: { ssidHex: ssid } } };
    const [rows, total] = await Promise.all([
      activity.findMany({
        where,
        select: COLUMNS,
        orderBy: { at: 'desc' },
        skip: offset,
        take: limit,
      }),
      activity.count({ where }),
    ]);
    return { items: rows.map(toActivity), total, offset, limit };
  }

  async actors(): Promise<string[]> {
    const { activity, run } = this.database.client;
    const ofActivity = await activity.groupBy({ by: ['actor'] });
    const ofRuns = await run.groupBy({ by: ['actor'] });
    return [...new Set([...ofActivity, ...ofRuns].map(({ actor }) => actor))];
  }

  async changesIn(activityId: string): Promise<LoggedChange[]> {
    const rows = await this.database.client.networkChange.findMany({ where: { activityId } });
    return rows.map(toLoggedChange);
  }

  /** Newest first, by the order of the changes and not by the clock. */
  async changesOf(ssid: Ssid): Promise<(LoggedChange & { activity: Activity })[]> {
    const rows = await this.database.client.networkChange.findMany({
      where: { ssidHex: ssid },
      include: { activity: { select: COLUMNS } },
      orderBy: { activity: { revision: 'desc' } },
    });
    return rows.map((row) => ({ ...toLoggedChange(row), activity: toActivity(row.activity) }));
  }

  /** Whether an older release edited networks, which it did not record, and none was imported since. */
  async hasUnrecordedEdits(): Promise<boolean> {
    const exists = async (where: object): Promise<boolean> =>
      (await this.database.client.activity.findFirst({ where, select: { id: true } })) !== null;
    return (
      (await exists({ action: 'edit', revision: null })) &&
      !(await exists({ action: 'import', revision: { not: null } }))
    );
  }

  /** The imports that can still be undone, the next to be undone first. */
  async undoableIds(tx: Transaction = this.database.client, skip = 0): Promise<string[]> {
    const rows = await tx.activity.findMany({
      where: { sealedUndo: { not: null } },
      // Only the imports of older releases lack a revision.
      orderBy: [{ revision: { sort: 'desc', nulls: 'last' } }, { at: 'desc' }],
      select: { id: true },
    });
    return rows.slice(skip).map(({ id }) => id);
  }

  undoOf(id: string): Promise<{ summary: string; sealedUndo: Uint8Array | null } | null> {
    const select = { summary: true, sealedUndo: true };
    return this.database.client.activity.findUnique({ where: { id }, select });
  }

  /** Undo data holds old passwords, so it goes once it is used, and when ten newer imports have theirs. */
  async dropUndo(ids: string[], tx: Transaction): Promise<void> {
    if (ids.length === 0) return;
    await tx.activity.updateMany({ where: { id: { in: ids } }, data: { sealedUndo: null } });
  }
}

function matching({ actor, since, until }: HistoryFilter): object {
  return { actor, at: { gte: since, lt: until } };
}

function toActivity(row: Omit<Activity, 'action'> & { action: string }): Activity {
  return { ...row, action: row.action as ActivityAction };
}

function toLoggedChange(row: { ssidHex: string; kind: string; fields: string }): LoggedChange {
  return {
    ssid: row.ssidHex as Ssid,
    kind: row.kind as ChangeKind,
    fields: parseColumn(fieldsSchema, row.fields, 'NetworkChange.fields'),
  };
}
