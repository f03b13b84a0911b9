import { basename, dirname, join } from 'node:path';
import { poll } from '../../common/poll.js';
import { createEmptyFile, flushFile, publishDraft } from '../../common/private-file.js';
import { withScratchFolder } from '../scratch.js';
import { type Connection, withConnection } from './connection.js';
import { damaged, DatabaseLocked } from './errors.js';

const READERS_LEAVE_MS = 10_000;

/** Rewrites the file without its free pages, and empties the log. */
export function compact(path: string): Promise<void> {
  return withConnection(path, async (connection) => {
    await connection.script('VACUUM');
    const emptyLog = async (): Promise<true | undefined> => {
      const { rows } = await connection.query('PRAGMA wal_checkpoint(TRUNCATE)');
      return rows[0]?.[0] === 0n || undefined;
    };
    if (!(await poll(READERS_LEAVE_MS, emptyLog))) throw new DatabaseLocked(path);
  });
}

/** Writes the database, as it is at one moment, to the new private file `to`. Writers need not wait. */
export async function copyDatabase(from: string, to: string, ownedLike?: string): Promise<void> {
  createEmptyFile(to, ownedLike);
  await withConnection(from, (connection) => connection.script(`VACUUM INTO ${quoteText(to)}`));
  flushFile(to);
}

/** A copy with the database's owner, which appears whole or not at all. Gives its path. */
export function saveCopy(from: string, to: string, home: string): Promise<string> {
  return withScratchFolder({ parent: dirname(to), home }, async (folder) => {
    const draft = join(folder, basename(to));
    await copyDatabase(from, draft, from);
    publishDraft(draft, to);
    return to;
  });
}

/** Reads every page, and compares every index with its table. */
export async function requireIntact(connection: Connection): Promise<void> {
  const { rows } = await connection.query('PRAGMA integrity_check(1)');
  if (rows[0]?.[0] !== 'ok') throw damaged(connection.path);
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
