import { afterEach, expect, jest, test } from '@jest/globals';
import { trimHistory } from '../../src/runs/history-limit.js';
import { newHome, open } from '../database/support.js';

const DAY_MS = 86_400_000;
const START = Date.UTC(2026, 0, 1);
afterEach(() => void jest.restoreAllMocks());

/** Ends a run on each of these days, in turn, and gives the days of the runs that are left. */
async function runOnDays(days: number[], limit = { historyDays: 365, detailDays: 30 }) {
  const { database } = await open(newHome().env);
  await database.client.installation.updateMany({ data: limit });
  for (const day of days) {
    const at = new Date(START + day * DAY_MS);
    jest.spyOn(Date, 'now').mockReturnValue(at.getTime());
    const times = { startedAt: at, aliveAt: at, finishedAt: at };
    const data = { id: String(day), kind: 'audit', actor: 'ada', options: '{}', ...times };
    await database.client.run.create({ data });
    await trimHistory(database);
  }
  const left = await database.client.run.findMany({ orderBy: { startedAt: 'asc' } });
  return {
    kept: left.map(({ id }) => Number(id)),
    shortened: left.filter(({ detailSize }) => detailSize === null).map(({ id }) => Number(id)),
  };
}

test.each([
  ['one run 400 days ahead', [0, 1, 400, 2]],
  ['a month ahead', [0, 1, 33, 2]],
  ['days of runs 400 days ahead', [0, 1, 400, 400.1, 401, 403, 5]],
  ['two leaps', [0, 400, 1, 400.5, 2]],
])('a leap of the clock deletes nothing: %s', async (_, days) => {
  expect(await runOnDays(days)).toEqual({ kept: days.toSorted((a, b) => a - b), shortened: [] });
});

test('with a run every day, runs go when they are due', async () => {
  const left = await runOnDays([0, 1, 2, 3, 4], { historyDays: 2, detailDays: 1 });
  expect(left).toEqual({ kept: [2, 3, 4], shortened: [2] });
});

test('after a long pause, old runs go once the new date has lasted a week', async () => {
  expect((await runOnDays([0, 1, 400, 408])).kept).toEqual([400, 408]);
});

test('with a run every month, the history is still bounded', async () => {
  const left = await runOnDays([0, 30, 60, 90, 120], { historyDays: 45, detailDays: 10 });
  expect(left).toEqual({ kept: [60, 90, 120], shortened: [60] });
});
