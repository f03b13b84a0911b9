import { Injectable } from '@nestjs/common';
import { type Failure, WifleetError } from '../common/errors.js';
import { fromColumn } from '../common/json.js';
import type { Page, PageRequest } from '../common/page.js';
import { Database, type Transaction } from '../database/database.js';
import type { RunRow } from '../database/rows.js';
import type { ActiveRun } from './active-run.js';
import {
  countStatuses,
  isOver,
  onlySerial,
  type RunKind,
  type RunOptions,
  type RunSummary,
  type RunView,
  type TabletResult,
} from './run.types.js';

export interface RunQuery extends PageRequest {
  /** Only runs that included this tablet; `counts` and `device` are then its own. */
  device?: string;
  running?: boolean;
}

const SILENT_AFTER_MS = 30_000;
const INTERRUPTED: Failure = {
  code: 'INTERRUPTED',
  message: 'wifleet stopped before it finished with this tablet. Provision it again.',
};

@Injectable()
export class RunsRepository {
  constructor(private readonly database: Database) {}

  async create({ id, order, startedAt, reports }: ActiveRun): Promise<void> {
    await this.database.transaction(async (tx) => {
      const options = JSON.stringify(order.options);
      await tx.run.createMany({ data: { id, ...order, options, startedAt, aliveAt: startedAt } });
      await tx.runTablet.createMany({
        data: reports.map(({ result }) => ({
          runId: id,
          position: result.position,
          ...columns(result),
        })),
      });
    });
  }

  async saveResult(runId: string, result: TabletResult, tx: Transaction): Promise<void> {
    const where = { runId, position: result.position };
    await tx.runTablet.updateMany({ where, data: columns(result) });
  }

  /** Shows that the run's process lives, and says whether another process asked it to cancel. */
  async heartbeat(id: string): Promise<{ cancelRequested: boolean }> {
    return this.database.client.run.update({ where: { id }, data: { aliveAt: new Date() } });
  }

  async requestCancel(id: string): Promise<void> {
    const where = { id, finishedAt: null };
    await this.database.client.run.updateMany({ where, data: { cancelRequested: true } });
  }

  async finish({ id, finishedAt, cancelled }: ActiveRun): Promise<void> {
    const data = { finishedAt, cancelRequested: cancelled.aborted };
    await this.database.client.run.updateMany({ where: { id }, data });
  }

  async remove(id: string): Promise<void> {
    await this.database.client.run.deleteMany({ where: { id } });
  }

  async list({ offset, limit, device, running }: RunQuery): Promise<Page<RunSummary>> {
    const { run } = this.database.client;
    const where = {
      ...(device !== undefined && { tablets: { some: { serial: device } } }),
      ...(running && { finishedAt: null, aliveAt: { gt: new Date(Date.now() - SILENT_AFTER_MS) } }),
    };
    const rows = await run.findMany({
      where,
      orderBy: { startedAt: 'desc' },
      skip: offset,
      take: limit,
      include: { tablets: { where: { serial: device }, select: { status: true, serial: true } } },
    });
    const items = rows.map((row) => toSummary(row, row.tablets));
    return { items, total: await run.count({ where }), offset, limit };
  }

  async get(id: string): Promise<RunView> {
    const include = { tablets: { orderBy: { position: 'asc' } } } as const;
    const row = await this.database.client.run.findUnique({ where: { id }, include });
    if (!row)
      throw new WifleetError('NOT_FOUND', `There is no run "${id}". The history lists them.`);
    const summary = toSummary(row, row.tablets);
    const devices = row.tablets
      .map(({ result }) => fromColumn<TabletResult>(result))
      .map((result): TabletResult =>
        summary.status === 'running' || isOver(result)
          ? result
          : { ...result, status: 'failed', error: INTERRUPTED },
      );
    return { ...summary, warnings: [], devices };
  }

  /** Differs whenever any process starts or ends a run. */
  async changeMark(): Promise<string> {
    const { run } = this.database.client;
    return JSON.stringify(await run.aggregate({ _max: { startedAt: true, finishedAt: true } }));
  }
}

function columns(result: TabletResult): { serial: string; status: string; result: string } {
  return { serial: result.serial, status: result.status, result: JSON.stringify(result) };
}

function toSummary(row: RunRow, tablets: { status: string; serial: string }[]): RunSummary {
  const isAlive = Date.now() - row.aliveAt.getTime() < SILENT_AFTER_MS;
  const ending = row.cancelRequested ? 'cancelled' : 'finished';
  const status = row.finishedAt ? ending : isAlive ? 'running' : 'interrupted';
  const wasCutShort = (tablet: { status: string }): boolean =>
    status !== 'running' && tablet.status === 'pending';
  return {
    id: row.id,
    kind: row.kind as RunKind,
    actor: row.actor,
    options: fromColumn<RunOptions>(row.options),
    status,
    cancelRequested: row.cancelRequested,
    device: onlySerial(tablets),
    startedAt: row.startedAt.toISOString(),
    finishedAt: row.finishedAt?.toISOString() ?? null,
    counts: countStatuses(
      tablets.map((tablet) => (wasCutShort(tablet) ? { status: 'failed' } : tablet)),
    ),
  };
}
