import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { WifleetError } from '../../common/errors.js';
import { copyOwner } from '../../common/private-file.js';
import type { Database } from '../database.js';
import { createInHome, databaseFile } from '../home.js';

// A file beside the database, so that a move leaves the database itself untouched.
function markFile(home: string): string {
  return `${databaseFile(home)}.moved`;
}

export function movedTo(home: string): string | undefined {
  return existsSync(markFile(home)) ? readFileSync(markFile(home), 'utf8').trim() : undefined;
}

export function markAsMoved(home: string, location: string): void {
  createInHome(home, () => {
    writeFileSync(markFile(home), `${location}\n`, { flush: true });
    copyOwner(databaseFile(home), markFile(home));
  });
}

export function removeMovedMark(home: string): void {
  rmSync(markFile(home), { force: true });
}

/** Its passwords are as they were at the move, and would go back on the tablets. */
export function refuseIfMoved(home: string): void {
  const location = movedTo(home);
  if (location === undefined) return;
  throw new WifleetError(
    'DATABASE_MOVED',
    `The database ${databaseFile(home)} was moved to ${location}, and is out of date. Set DATABASE_URL ` +
      `to the new one. To go back to the file as it was at the move, delete ${markFile(home)}.`,
  );
}

/** wifleet 0.1.0 left no mark. A key check has a random nonce, so only a copy has the same one. */
export async function noticeUnmarkedMove(postgres: Database, home: string): Promise<void> {
  if (!existsSync(databaseFile(home)) || movedTo(home) !== undefined) return;
  try {
    const { withConnection } = await import('../sqlite/connection.js');
    const { sealedKeyCheck } = await postgres.client.installation.findFirstOrThrow();
    const { rows } = await withConnection(databaseFile(home), (connection) =>
      connection.query('SELECT 1 FROM Installation WHERE sealedKeyCheck = ?', [sealedKeyCheck]),
    );
    if (rows.length > 0) markAsMoved(home, postgres.location);
  } catch {
    // The file is not in use, so trouble with it must not stop a command.
  }
}
