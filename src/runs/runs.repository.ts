import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { createPacer } from '../common/pacing.js';
import type { Page, PageRequest } from '../common/page.js';
import { Database, type Transaction } from '../database/database.js';
import type { HistoryFilter } from '../networks/history/filter.js';
import { runsMatching } from '../networks/history/writes.repository.js';
import type { ActiveRun } from './active-run.js';
import { trimHistory } from './history-limit.js';
import {
  countFailures,
  type ListedRun,
  resultColumns,
  SILENT_AFTER_MS,
  toSummary,
  toView,
  UNDER_WAY,
} from './history-rows.js';
import { isOver, type RunView, type TabletResult } from './run.types.js';

export interface RunQuery extends PageRequest, HistoryFilter {
  /** Only runs that included this tablet; `counts` and `device` are then its own. */
  device?: string;
  running?: boolean;
}

/** Each run makes room for itself, and this is as long as it spends on a backlog. */
const TRIM_MS = 300;
const NEWEST_FIRST = { startedAt: 'desc' } as const;

@Injectable()
export class RunsRepository {
  /** What the last heartbeat saw of each tablet. */
  private readonly beaten = new WeakMap<TabletResult, string>();
  private isTrimming = false;

  constructor(private readonly database: Database) {}

  async create(
    { id, order, startedAt, reports }: ActiveRun,
    alongside?: (runId: string, tx: Transaction) => Promise<void>,
  ): Promise<void> {
    await this.database.transaction(async (tx) => {
      await alongside?.(id, tx);
      const options = JSON.stringify(order.options);
      await tx.run.createMany({ data: { id, ...order, options, startedAt, aliveAt: startedAt } });
      await tx.runTablet.createMany({
        data: reports.map(({ result }) => ({
          runId: id,
          position: result.position,
          startedAt,
          ...resultColumns(result),
        })),
      });
    });
  }

  async saveResult(runId: string, result: TabletResult, tx: Transaction): Promise<void> {
    const where = { runId, position: result.position };
    await tx.runTablet.updateMany({ where, data: resultColumns(result) });
  }

  /**
   * Shows other processes that the run lives and how far its tablets are, and says whether one of
   * them asked it to cancel.
   */
  async heartbeat({ id, reports }: ActiveRun): Promise<{ cancelRequested: boolean }> {
    const changed = reports
      .map(({ result }) => ({ result, seen: isOver(result) ? 'over' : JSON.stringify(result) }))
      .filter(
        ({ result, seen }) => result.status !== 'pending' && seen !== this.beaten.get(result),
      );
    const pace = createPacer();
    const row = await this.database.transaction(async (tx) => {
      for (const { result } of changed) {
        if (isOver(result)) continue;
        const where = { runId: id, position: result.position, status: { in: UNDER_WAY } };
        await tx.runTablet.updateMany({ where, data: resultColumns(result) });
        await pace();
      }
      const data = { aliveAt: new Date(), progress: { increment: Math.sign(changed.length) } };
      return tx.run.update({ where: { id }, data });
    });
    for (const { result, seen } of changed) this.beaten.set(result, seen);
    return row;
  }

  async requestCancel(id: string): Promise<void> {
    const where = { id, finishedAt: null };
    await this.database.client.run.updateMany({ where, data: { cancelRequested: true } });
  }

  async finish({ id, finishedAt, cancelled, reports }: ActiveRun): Promise<void> {
    const results = reports.map(({ result }) => result);
    const serials = results.map(({ serial }) => serial);
    const repeats = results.filter(({ serial }, index) => serials.indexOf(serial) < index);
    const detailSize = results.reduce((sum, result) => sum + JSON.stringify(result).length, 0);
    await this.database.transaction(async (tx) => {
      if (repeats.length > 0) {
        const where = { runId: id, position: { in: repeats.map(({ position }) => position) } };
        await tx.runTablet.updateMany({ where, data: { isRepeat: true } });
      }
      const data = { finishedAt, cancelRequested: cancelled.aborted, detailSize };
      await tx.run.updateMany({ where: { id }, data });
    });
    await this.trim();
  }

  async remove(id: string): Promise<void> {
    await this.database.client.run.deleteMany({ where: { id } });
  }

  async list(query: RunQuery): Promise<Page<ListedRun>> {
    const { offset, limit, device, running } = query;
    const { run, runTablet } = this.database.client;
    const page = { orderBy: NEWEST_FIRST, skip: offset, take: limit };
    const conditions = { ...runsMatching(query), ...(running && stillRunning()) };
    const runs = Object.keys(conditions).length > 0 ? conditions : undefined;
    if (device !== undefined) {
      const where = { serial: device, isRepeat: false, run: runs };
      const select = { serial: true, status: true, run: true };
      const rows = await runTablet.findMany({ where, select, ...page });
      const items = await this.withFailures(
        rows.map((row) => toSummary(row.run, [row])),
        { serial: device, isRepeat: false },
      );
      return { items, total: await runTablet.count({ where }), offset, limit };
    }
    const include = { tablets: { select: { status: true, serial: true } } };
    const rows = await run.findMany({ where: runs, include, ...page });
    const items = await this.withFailures(rows.map((row) => toSummary(row, row.tablets)));
    return { items, total: await run.count({ where: runs }), offset, limit };
  }

  /** Results can be long, so only those of failed tablets are read. */
  private async withFailures(
    runs: ListedRun[],
    tablet?: { serial: string; isRepeat: boolean },
  ): Promise<ListedRun[]> {
    for (const run of runs.filter(({ counts }) => counts.failed)) {
      const failed = await this.database.client.runTablet.findMany({
        where: { runId: run.id, status: 'failed', ...tablet },
        select: { result: true },
        orderBy: { position: 'asc' },
      });
      run.failures = countFailures(failed);
    }
    return runs;
  }

  async get(id: string): Promise<RunView> {
    const include = { tablets: { orderBy: { position: 'asc' } } } as const;
    const row = await this.database.client.run.findUnique({ where: { id }, include });
    if (row) return toView(row, row.tablets);
    throw new WifleetError('NOT_FOUND', `There is no run "${id}". The history lists them.`);
  }

  /** Differs whenever a run of any process starts, gets on, ends or falls silent. */
  async changeMark(): Promise<string> {
    const { run } = this.database.client;
    const select = { id: true, progress: true };
    const lastToEnd = await run.findFirst({
      where: { finishedAt: { not: null } },
      orderBy: { finishedAt: 'desc' },
      select,
    });
    const running = await run.findMany({ where: stillRunning(), select });
    return JSON.stringify([lastToEnd, running.map((row) => `${row.id} ${row.progress}`).sort()]);
  }

  /** A failure here is not the run's, and the next run tries again. */
  private async trim(): Promise<void> {
    if (this.isTrimming) return;
    this.isTrimming = true;
    await trimHistory(this.database, TRIM_MS).catch(() => undefined);
    this.isTrimming = false;
  }
}

function stillRunning(): { finishedAt: null; aliveAt: { gt: Date } } {
  return { finishedAt: null, aliveAt: { gt: new Date(Date.now() - SILENT_AFTER_MS) } };
}
