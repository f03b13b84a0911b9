import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { ERROR_CODES } from '../src/common/errors.js';

test('the troubleshooting page has a row for every error code', () => {
  const page = readFileSync(new URL('../docs/troubleshooting.md', import.meta.url), 'utf8');
  const firstCells = page.match(/^\| `[^|]+/gm)?.join() ?? '';
  expect(firstCells.match(/[A-Z_]{4,}/g)?.sort()).toEqual([...ERROR_CODES].sort());
});
