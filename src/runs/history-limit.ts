import { WifleetError } from '../common/errors.js';
import { createPacer } from '../common/pacing.js';
import { plural } from '../common/text.js';
import type { Database } from '../database/database.js';
import { DEFAULT_HISTORY } from '../database/installation.js';
import { type HistoryLimit, HistoryLimitRepository } from './history-limit.repository.js';

export type { HistoryLimit };

export interface Trimmed {
  deleted: number;
  shortened: number;
}

/** Days alone would not bound a drifted cart that is audited all day. */
const DETAIL_BUDGET = 32_000_000;
const DAY_MS = 86_400_000;
const RUNS_AT_ONCE = 10;
/** A longer gap between two runs may be a leap of the clock. */
const LONGEST_STEP_MS = 1.5 * DAY_MS;
/** A wrong clock is put right sooner than this. */
const LEAP_BELIEVED_AFTER_MS = 7 * DAY_MS;

export async function historyLimit(database: Database): Promise<HistoryLimit> {
  return (await new HistoryLimitRepository(database).read()).limit;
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
  const limit = { days, detailDays };
  const repository = new HistoryLimitRepository(database);
  await repository.save(limit, actor, `Set runs to be kept ${describeLimit(limit)}`);
  // The admin asks for this by today's date, so the clock is taken as it is.
  return { ...limit, ...(await trim(repository, limit, Date.now(), Infinity)) };
}

/** Brings the history within its limit after a run. What time does not allow is left for the next call. */
export async function trimHistory(database: Database, timeMs = Infinity): Promise<Trimmed> {
  const repository = new HistoryLimitRepository(database);
  const { limit, clockTrustedAt } = await repository.read();
  const now = await trustedTime(repository, clockTrustedAt?.getTime());
  await repository.trustClockUpTo(new Date(now));
  return trim(repository, limit, now, timeMs);
}

/**
 * The time up to which a run's age is counted. A clock that leaps ahead looks like a long pause, so
 * this follows the runs in small steps, and crosses a gap only once the new date has lasted a week.
 */
async function trustedTime(
  repository: HistoryLimitRepository,
  lastTrusted: number | undefined,
): Promise<number> {
  const now = Date.now();
  if (lastTrusted !== undefined && now - lastTrusted <= LONGEST_STEP_MS) return now;
  const lasted = await repository.lastStartUpTo(new Date(now - LEAP_BELIEVED_AFTER_MS));
  const from = Math.max(lastTrusted ?? 0, lasted?.getTime() ?? 0);
  const starts = (await repository.startsAfter(new Date(from))).map(Number);
  const steps = [...starts.filter((start) => start < now), now];
  // In a history that is less than a week old, the first run is believed.
  let trusted = from || (steps[0] ?? now);
  for (const step of steps) if (step - trusted <= LONGEST_STEP_MS) trusted = step;
  return trusted;
}

/** Works in short transactions, oldest run first, so that it can stop anywhere. */
async function trim(
  repository: HistoryLimitRepository,
  { days, detailDays }: HistoryLimit,
  now: number,
  timeMs: number,
): Promise<Trimmed> {
  const daysAgo = (count: number): Date => new Date(now - count * DAY_MS);
  if (days !== null) await repository.forgetNetworkChangesBefore(daysAgo(days));
  const expired = days === null ? [] : await repository.unneededRunsBefore(daysAgo(days));
  const pace = createPacer();
  const deadline = performance.now() + timeMs;
  const mayGoOn = async (): Promise<boolean> => pace().then(() => performance.now() < deadline);
  const trimmed = { deleted: 0, shortened: 0 };
  while (expired.length > 0 && (await mayGoOn()))
    trimmed.deleted += await repository.deleteRuns(expired.splice(-RUNS_AT_ONCE));
  if (detailDays === null || expired.length > 0) return trimmed;
  for (const id of (await runsToShorten(repository, daysAgo(detailDays))).reverse()) {
    await repository.removeDetail(id);
    trimmed.shortened += 1;
    if (!(await mayGoOn())) break;
  }
  return trimmed;
}

/** Newest first. A run keeps its detail until newer ones alone have filled the budget. */
async function runsToShorten(repository: HistoryLimitRepository, cutoff: Date): Promise<string[]> {
  let newer = 0;
  return (await repository.runsWithDetail())
    .sort((a, b) => b.startedAt.getTime() - a.startedAt.getTime())
    .filter(({ startedAt, finishedAt, detailSize }) => {
      const isOverBudget = finishedAt !== null && newer >= DETAIL_BUDGET;
      newer += detailSize ?? 0;
      return isOverBudget || startedAt < cutoff;
    })
    .map(({ id }) => id);
}
