import { expect, test } from '@jest/globals';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';

test('a weekly sheet keeps an edit or warns, stops when cut off, and leaves its history', async () => {
  const site = await newSite();
  const sheet = site.file('week.csv', toCsv(flats(3)));
  await site.must('import', sheet);
  await site.must('networks', 'set', 'Flat 1', '--password-file', site.file('pw', 'secret-new'));

  const kept = await site.must('import', sheet, '--keep-edits');
  expect(kept.stdout).toMatch(/^kept +"Flat 1": password \(row 2 /);
  const plain = await site.must('import', sheet, '--group', 'north');
  expect(plain.stderr).toMatch(/"Flat 1": .*overwrites a newer edit.*--keep-edits/);
  expect(plain.stderr).toContain('were in no group');
  const cutOff = site.file('cut.csv', toCsv(flats(1)));
  const refused = await site.run('import', cutOff, '--replace', '--max-removals', '1');
  expect(refused.code).toBe(1);
  expect(refused.stderr).toMatch(/would remove 2 of 3 networks.*--max-removals 2/);

  const { changes } = (await site.must('history', '--network', 'Flat 1', '--json')).json;
  expect(changes).toMatchObject([
    { action: 'import', fields: ['password', 'groups'] },
    { action: 'edit', fields: ['password'] },
    { action: 'import', kind: 'added' },
  ]);
  const entry = await site.must('history', changes[0].activity);
  expect(entry.stdout).toContain('changed "Flat 2": groups');
  const csv = await site.must('history', '--csv', '--since', '2020-01-01');
  expect(csv.stdout.trim().split('\n')).toHaveLength(1 + 3 + 1 + 3);
  expect(csv.stdout).not.toContain('secret');
});
