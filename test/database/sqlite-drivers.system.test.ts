import { expect, test } from '@jest/globals';
import { newHome, open, revision, runWriters } from './support.js';
import { node22, preload } from '../support/other-node.js';
import { newSite } from '../support/site.js';
import { CAMPUS_CSV } from '../support/wifleet.js';

const node = await node22();
const NO_LIBSQL = preload(`process.dlopen = () => { throw new Error('It cannot load.'); };`);
const NO_OWN_SQLITE = '--no-experimental-sqlite';
const [OWN, LIBSQL] = [
  [node, NO_LIBSQL],
  [node, NO_OWN_SQLITE],
];

test.each([
  ["Node's SQLite", [OWN, OWN, OWN]],
  ['libsql', [LIBSQL, LIBSQL, LIBSQL]],
  ['both at once', [OWN, LIBSQL, OWN]],
])('competing processes lose no write with %s', async (_, launchers) => {
  const { env } = newHome();
  await runWriters(launchers, 50, env);
  const { database } = await open(env);
  expect(await revision(database)).toBe(300);
  expect(await database.client.activity.count()).toBe(150);
});

test('both open the same file, in silence, and having neither is an error with a cure', async () => {
  const site = await newSite();
  await site.rack.add({ serial: 'T1' });
  const using = (launcher: string[]) => Object.assign(site, { launcher });
  await using(OWN).must('import', CAMPUS_CSV);
  await using(LIBSQL).must('provision', '--all');
  await using(OWN).must('rollback', 'T1');
  await site.must('token', 'create', 'twice');
  expect((await site.run('token', 'create', 'twice')).stderr).toContain('CONFLICT');
  const own = await site.must('history', '--json');
  expect(own.stderr).toBe('');
  expect((await using(LIBSQL).must('history', '--json')).json).toEqual(own.json);

  const { code, stderr } = await using([...OWN, NO_OWN_SQLITE]).run('history');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^Error \(DATABASE_DRIVER\).*22\.16.*\n$/),
  ]);
});
