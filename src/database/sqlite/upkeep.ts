import { poll } from '../../common/poll.js';
import { withConnection } from './connection.js';
import { damaged, locked } from './errors.js';

const READERS_LEAVE_MS = 10_000;

/** Rewrites the file without its free pages, and empties the log. */
export function compact(path: string): Promise<void> {
  return withConnection(path, async (connection) => {
    await connection.script('VACUUM');
    const emptyLog = async (): Promise<true | undefined> => {
      const { rows } = await connection.query('PRAGMA wal_checkpoint(TRUNCATE)');
      return rows[0]?.[0] === 0n || undefined;
    };
    if (!(await poll(READERS_LEAVE_MS, emptyLog))) throw locked(path);
  });
}

/** Fills the empty file `to` with the database as it is at one moment. Writers need not wait. */
export function copyDatabase(from: string, to: string): Promise<void> {
  return withConnection(from, (connection) =>
    connection.script(`VACUUM INTO '${to.replaceAll("'", "''")}'`),
  );
}

/** Reads every page, and compares every index with its table. */
export async function requireIntact(path: string): Promise<void> {
  const { rows } = await withConnection(path, (one) => one.query('PRAGMA integrity_check(1)'));
  if (rows[0]?.[0] !== 'ok') throw damaged(path);
}
