import { expect, test } from '@jest/globals';
import { scaledDeadlines, fixedDelay } from '../../src/common/deadlines.js';

test('a wait that is spent in full gets shorter with the deadlines, and never longer', () => {
  const waitAt = (scale: number) => fixedDelay(scaledDeadlines(scale), 'bufferedSave');
  expect([0.5, 1, 20].map(waitAt)).toEqual([9000, 18_000, 18_000]);
});
