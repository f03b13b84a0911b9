import { WifleetError } from '../common/errors.js';
import { fromColumn } from '../common/json.js';
import { createPacer } from '../common/pacing.js';
import { plural } from '../common/text.js';
import { recordActivity } from '../database/activity.js';
import type { Database } from '../database/database.js';
import { DEFAULT_HISTORY, INSTALLATION_ID } from '../database/installation.js';
import type { Unfinished } from '../tablets/tablet-record.js';
import type { TabletResult } from './run.types.js';

export interface HistoryLimit {
  /** Older runs are deleted. `null` keeps them for ever. */
  days: number | null;
  /** Older runs lose their steps and findings. `null` keeps those as long as the run. */
  detailDays: number | null;
}

export interface Trimmed {
  deleted: number;
  shortened: number;
}

/** Days alone would not bound a drifted cart that is audited all day. */
const DETAIL_BUDGET = 32_000_000;
const DAY_MS = 86_400_000;
const RUNS_AT_ONCE = 10;
const THE_INSTALLATION = { id: INSTALLATION_ID };

export async function historyLimit({ client }: Database): Promise<HistoryLimit> {
  const row = await client.installation.findUniqueOrThrow({ where: THE_INSTALLATION });
  return { days: row.historyDays, detailDays: row.detailDays };
}

export function describeLimit({ days, detailDays }: HistoryLimit): string {
  const span = (count: number | null): string => (count === null ? 'ever' : plural(count, 'day'));
  const detail = detailDays === null ? 'as long' : span(detailDays);
  return `for ${span(days)}, and their steps and findings for ${detail}`;
}

/** The limit is stored, so that every shell, service and host keeps the same history. */
export async function limitHistory(
  database: Database,
  change: Partial<HistoryLimit>,
  actor: string,
): Promise<HistoryLimit & Trimmed> {
  const before = await historyLimit(database);
  const { days = before.days } = change;
  const usual = days && Math.min(days, before.detailDays ?? DEFAULT_HISTORY.detailDays);
  const { detailDays = change.days === undefined ? before.detailDays : usual } = change;
  if (days !== null && detailDays !== null && detailDays > days) {
    const message = `Detail cannot outlast its run. Keep detail for ${days} days at most, or runs for longer.`;
    throw new WifleetError('INVALID_INPUT', message);
  }
  const data = { historyDays: days, detailDays };
  const summary = `Set runs to be kept ${describeLimit({ days, detailDays })}`;
  await database.transaction(async (tx) => {
    await tx.installation.updateMany({ where: THE_INSTALLATION, data });
    await recordActivity(tx, { actor, action: 'history-limit', summary });
  });
  return { days, detailDays, ...(await trimHistory(database)) };
}

/** Brings the history within its limit, in short transactions. What time does not allow is left for the next call. */
export async function trimHistory(database: Database, timeMs = Infinity): Promise<Trimmed> {
  const { days, detailDays } = await historyLimit(database);
  const expired = days === null ? [] : await expiredRuns(database, days);
  const pace = createPacer();
  const deadline = performance.now() + timeMs;
  const mayGoOn = async (): Promise<boolean> => pace().then(() => performance.now() < deadline);
  const trimmed = { deleted: 0, shortened: 0 };
  while (expired.length > 0 && (await mayGoOn())) {
    const where = { id: { in: expired.splice(-RUNS_AT_ONCE) } };
    trimmed.deleted += (await database.client.run.deleteMany({ where })).count;
  }
  if (detailDays === null || expired.length > 0) return trimmed;
  for (const id of (await runsToShorten(database, detailDays)).reverse()) {
    await removeDetail(database, id);
    trimmed.shortened += 1;
    if (!(await mayGoOn())) break;
  }
  return trimmed;
}

function daysAgo(days: number): Date {
  return new Date(Date.now() - days * DAY_MS);
}

/** Newest first. A run that a backup or an unfinished tablet names stays. */
async function expiredRuns({ client }: Database, days: number): Promise<string[]> {
  const old = await client.run.findMany({
    where: { startedAt: { lt: daysAgo(days) } },
    orderBy: { startedAt: 'desc' },
    select: { id: true },
  });
  if (old.length === 0) return [];
  const backups = await client.backup.findMany({ select: { runId: true } });
  const tablets = await client.tablet.findMany({ select: { unfinished: true } });
  const unfinished = tablets.flatMap((row) =>
    row.unfinished === null ? [] : fromColumn<Unfinished>(row.unfinished),
  );
  const needed = new Set([...backups, ...unfinished].map(({ runId }) => runId));
  return old.map(({ id }) => id).filter((id) => !needed.has(id));
}

/** Newest first. A run keeps its detail until newer ones alone have filled the budget. */
async function runsToShorten({ client }: Database, days: number): Promise<string[]> {
  const runs = await client.run.findMany({
    where: { detailSize: { gte: 0 } },
    select: { id: true, startedAt: true, finishedAt: true, detailSize: true },
  });
  const limit = daysAgo(days);
  let newer = 0;
  return runs
    .sort((a, b) => b.startedAt.getTime() - a.startedAt.getTime())
    .filter(({ startedAt, finishedAt, detailSize }) => {
      const isOverBudget = finishedAt !== null && newer >= DETAIL_BUDGET;
      newer += detailSize ?? 0;
      return isOverBudget || startedAt < limit;
    })
    .map(({ id }) => id);
}

function removeDetail(database: Database, runId: string): Promise<void> {
  const pace = createPacer();
  return database.transaction(async (tx) => {
    const { count } = await tx.run.updateMany({ where: { id: runId }, data: { detailSize: null } });
    if (count === 0) return;
    for (const { position, result } of await tx.runTablet.findMany({ where: { runId } })) {
      const brief = { ...fromColumn<TabletResult>(result), steps: [], findings: [] };
      const data = { result: JSON.stringify(brief) };
      await tx.runTablet.updateMany({ where: { runId, position }, data });
      await pace();
    }
  });
}
