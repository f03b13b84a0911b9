import * as z from 'zod/mini';
import { inBatches } from '../common/batches.js';
import { createPacer } from '../common/pacing.js';
import { recordActivity } from '../database/activity.js';
import type { Database } from '../database/database.js';
import { INSTALLATION_ID } from '../database/installation.js';
import { parseColumn } from '../database/json-column.js';
import type { RunRow } from '../database/rows.js';

export interface HistoryLimit {
  /** Older runs are deleted. `null` keeps them for ever. */
  days: number | null;
  /** Older runs lose their steps and findings. `null` keeps those as long as the run. */
  detailDays: number | null;
}

type DetailedRun = Pick<RunRow, 'id' | 'startedAt' | 'finishedAt' | 'detailSize'>;

const THE_INSTALLATION = { id: INSTALLATION_ID };
const namesRun = z.object({ runId: z.optional(z.string()) });
const anyObject = z.looseObject({});

/** The queries with which `history-limit.ts` keeps the history within its limit. */
export class HistoryLimitRepository {
  constructor(private readonly database: Database) {}

  async read(): Promise<{ limit: HistoryLimit; clockTrustedAt: Date | null }> {
    const { historyDays, detailDays, clockTrustedAt } =
      await this.database.client.installation.findUniqueOrThrow({ where: THE_INSTALLATION });
    return { limit: { days: historyDays, detailDays }, clockTrustedAt };
  }

  save({ days, detailDays }: HistoryLimit, actor: string, summary: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      const data = { historyDays: days, detailDays };
      await tx.installation.updateMany({ where: THE_INSTALLATION, data });
      await recordActivity(tx, { actor, action: 'history-limit', summary });
    });
  }

  async trustClockUpTo(clockTrustedAt: Date): Promise<void> {
    const { installation } = this.database.client;
    await installation.updateMany({ where: THE_INSTALLATION, data: { clockTrustedAt } });
  }

  /** When the last run before that time started. */
  async lastStartUpTo(time: Date): Promise<Date | undefined> {
    const run = await this.database.client.run.findFirst({
      where: { startedAt: { lte: time } },
      orderBy: { startedAt: 'desc' },
      select: { startedAt: true },
    });
    return run?.startedAt;
  }

  /** When each run since that time started, oldest first. */
  async startsAfter(time: Date): Promise<Date[]> {
    const runs = await this.database.client.run.findMany({
      where: { startedAt: { gt: time } },
      orderBy: { startedAt: 'asc' },
      select: { startedAt: true },
    });
    return runs.map(({ startedAt }) => startedAt);
  }

  /** The entries stay, and lose the record of which networks and fields they changed. */
  async forgetNetworkChangesBefore(cutoff: Date): Promise<void> {
    const expired = await this.database.client.activity.findMany({
      where: { at: { lt: cutoff }, networkCount: { not: null } },
      select: { id: true },
    });
    await inBatches(expired, (batch) => {
      const ids = { in: batch.map(({ id }) => id) };
      return this.database.transaction(async (tx) => {
        await tx.networkChange.deleteMany({ where: { activityId: ids } });
        await tx.activity.updateMany({ where: { id: ids }, data: { networkCount: null } });
      });
    });
  }

  /** Newest first. A run that a backup or an unfinished tablet names is left out. */
  async unneededRunsBefore(cutoff: Date): Promise<string[]> {
    const { client } = this.database;
    const old = await client.run.findMany({
      where: { startedAt: { lt: cutoff } },
      orderBy: { startedAt: 'desc' },
      select: { id: true },
    });
    if (old.length === 0) return [];
    const backups = await client.backup.findMany({ select: { runId: true } });
    const tablets = await client.tablet.findMany({ select: { unfinished: true } });
    const unfinished = tablets.flatMap((row) =>
      row.unfinished === null ? [] : parseColumn(namesRun, row.unfinished, 'Tablet.unfinished'),
    );
    const needed = new Set([...backups, ...unfinished].map(({ runId }) => runId));
    return old.map(({ id }) => id).filter((id) => !needed.has(id));
  }

  async deleteRuns(ids: string[]): Promise<number> {
    return (await this.database.client.run.deleteMany({ where: { id: { in: ids } } })).count;
  }

  runsWithDetail(): Promise<DetailedRun[]> {
    return this.database.client.run.findMany({
      where: { detailSize: { gte: 0 } },
      select: { id: true, startedAt: true, finishedAt: true, detailSize: true },
    });
  }

  removeDetail(runId: string): Promise<void> {
    const pace = createPacer();
    return this.database.transaction(async (tx) => {
      const { count } = await tx.run.updateMany({
        where: { id: runId },
        data: { detailSize: null },
      });
      if (count === 0) return;
      for (const { position, result } of await tx.runTablet.findMany({ where: { runId } })) {
        const whole = parseColumn(anyObject, result, 'RunTablet.result');
        const data = { result: JSON.stringify({ ...whole, steps: [], findings: [] }) };
        await tx.runTablet.updateMany({ where: { runId, position }, data });
        await pace();
      }
    });
  }
}
