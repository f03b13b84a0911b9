import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { WatchSchedule } from '../../src/watch/watch-schedule.js';

beforeEach(() => void jest.useFakeTimers({ now: 1e9 }));
afterEach(() => void jest.useRealTimers());

/** A tablet whose audits and repairs are noted, in seconds from the start. */
function watch(
  tablet: { fails?: boolean; drifts?: boolean; mends?: boolean; auditMs?: number } = {},
) {
  const [audits, repairs] = [[] as number[], [] as number[]];
  const now = () => (Date.now() - 1e9) / 1000;
  const schedule = new WatchSchedule(
    {
      async audit() {
        audits.push(now());
        if (tablet.auditMs) await new Promise((resolve) => setTimeout(resolve, tablet.auditMs));
        return { failed: tablet.fails === true, wantsRepair: tablet.drifts === true };
      },
      async repair() {
        repairs.push(now());
        schedule.storeChanged();
        tablet.drifts &&= !tablet.mends;
      },
    },
    5000,
  );
  const writeFor = async (ms: number) => {
    for (let elapsed = 0; elapsed < ms; elapsed += 200) {
      schedule.storeChanged();
      await jest.advanceTimersByTimeAsync(200);
    }
  };
  return { schedule, audits, repairs, writeFor };
}

test('a burst of changes makes one audit, after a second of quiet', async () => {
  const { audits, writeFor } = watch();
  await writeFor(2000);
  await jest.advanceTimersByTimeAsync(60_000);
  expect(audits).toEqual([2.8]);
});

test('constant writes cannot starve the audit', async () => {
  const { audits, writeFor } = watch();
  await writeFor(16_000);
  expect(audits).toEqual([5, 10, 15]);
});

test('a change during an audit gets one more audit, after it', async () => {
  const { schedule, audits, writeFor } = watch({ auditMs: 4000 });
  schedule.checkNow();
  await writeFor(1000);
  await jest.advanceTimersByTimeAsync(60_000);
  expect(audits).toEqual([0, 4]);
});

test('our own write starts no loop', async () => {
  const { schedule, audits, repairs } = watch({ drifts: true, mends: true });
  schedule.checkNow();
  await jest.advanceTimersByTimeAsync(3_600_000);
  expect([audits, repairs]).toEqual([[0, 1], [0]]);
});

test('a tablet that keeps failing is backed off, whatever it writes', async () => {
  const { schedule, audits, writeFor } = watch({ fails: true });
  schedule.checkNow();
  await writeFor(160_000);
  expect(audits).toEqual([0, 10, 30, 70, 150]);
});

test('repairs that do not last are backed off, until a person changes the catalogue', async () => {
  const { schedule, repairs } = watch({ drifts: true });
  schedule.checkNow();
  await jest.advanceTimersByTimeAsync(100_000);
  expect(repairs).toEqual([0, 1, 2, 12, 32, 72]);

  schedule.wantedChanged();
  await jest.advanceTimersByTimeAsync(5000);
  expect(repairs.at(-1)).toBe(105);
});

test('a burst of edits to the catalogue makes one repair, and a minute is the longest wait', async () => {
  const tablet = { drifts: true, mends: true };
  const { schedule, repairs } = watch(tablet);
  const editFor = async (seconds: number) => {
    for (let second = 0; second < seconds; second += 3) {
      tablet.drifts = true;
      schedule.wantedChanged();
      await jest.advanceTimersByTimeAsync(3000);
    }
    await jest.advanceTimersByTimeAsync(10_000);
  };

  await editFor(30);
  expect(repairs).toEqual([32]);
  await editFor(90);
  expect(repairs).toEqual([32, 100, 132]);
});

test('nothing happens after a stop', async () => {
  const { schedule, audits } = watch();
  schedule.storeChanged();
  await schedule.stop();
  expect([jest.getTimerCount(), audits]).toEqual([0, []]);
});
