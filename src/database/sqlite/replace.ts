import { constants, copyFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { hasCode, systemCode, WifleetError } from '../../common/errors.js';
import { cannotWrite, flushFile, flushName } from '../../common/private-file.js';
import { MODELS } from '../tables.js';
import { type Connection, withConnection } from './connection.js';
import { isLocked } from './errors.js';

const BRIEF_USE_MS = 2000;
/** Merely opening a database fills these. */
const BOOKKEEPING = /^(Installation$|_prisma_migrations$|sqlite_)/;

/** Whether replacing the file would lose anything. Throws while another process has it open. */
export async function holdsData(path: string): Promise<boolean> {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return false;
  try {
    // Every open connection holds a shared lock, however idle it is.
    const takeAlone = 'PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT';
    await withConnection(path, (connection) => connection.script(takeAlone), BRIEF_USE_MS);
    return await withConnection(path, hasRows);
  } catch (error) {
    if (isLocked(error)) throw inUse(path);
    if (hasCode(error, 'DATABASE_DAMAGED')) return true;
    throw error;
  }
}

async function hasRows(connection: Connection): Promise<boolean> {
  const { rows } = await connection.query("SELECT name FROM sqlite_master WHERE type = 'table'");
  for (const [name] of rows) {
    if (BOOKKEEPING.test(String(name))) continue;
    const model = MODELS.find((one) => one === name);
    if (!model || (await connection.query(`SELECT 1 FROM "${model}" LIMIT 1`)).rows.length > 0)
      return true;
  }
  return false;
}

/** One rename does it, so there is always a database. Gives the name under which the old is kept. */
export function replaceDatabase(
  path: string,
  draft: string,
  { keep }: { keep: boolean },
): string | null {
  const kept = `${path}.replaced-${new Date().toISOString().replace(/[:.]/g, '-')}`;
  try {
    for (const end of keep ? ['', '-wal'] : []) {
      if (!statSync(path + end, { throwIfNoEntry: false })?.size) continue;
      copyFileSync(path + end, kept + end, constants.COPYFILE_EXCL);
      flushFile(kept + end);
    }
    // The old file's log would be played into the new one.
    for (const end of ['-wal', '-shm', '-journal']) rmSync(path + end, { force: true });
    renameSync(draft, path);
  } catch (error) {
    throw ['EBUSY', 'EPERM'].includes(systemCode(error) ?? '')
      ? inUse(path)
      : cannotWrite(kept, error);
  }
  flushName(path);
  return keep ? kept : null;
}

function inUse(path: string): WifleetError {
  return new WifleetError(
    'CONFLICT',
    `The database ${path} is in use, so nothing was restored. Stop "wifleet serve" and every other wifleet command first.`,
  );
}
