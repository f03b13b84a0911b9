import { existsSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { hasCode, WifleetError } from '../../common/errors.js';
import { cannotWrite, createDraft, flushFile, publishDraft } from '../../common/private-file.js';
import type { Settings } from '../../common/settings.js';
import { requireSound } from './inspect.js';
import { withExistingDatabase } from '../open.js';
import { copyDatabase } from '../sqlite/upkeep.js';

export interface BackupReport {
  file: string;
  bytes: number;
  /** The key file's path, or "WIFLEET_KEY". The backup is of no use without that key. */
  key: string;
}

export function refusePostgres({ databaseUrl }: Settings, cure: string): void {
  if (databaseUrl === undefined) return;
  throw new WifleetError(
    'INVALID_INPUT',
    `DATABASE_URL is set, so the data is in PostgreSQL. ${cure}`,
  );
}

/** Writes a new private file that holds the whole SQLite database, as it is at one moment. */
export async function backUp(settings: Settings, name: string): Promise<BackupReport> {
  refusePostgres(
    settings,
    'Back it up with "pg_dump --format=custom --file FILE", and keep the key too.',
  );
  const file = resolve(name);
  if (existsSync(file)) throw cannotWrite(file, { code: 'EEXIST' });
  return withExistingDatabase(settings, async (opened) => {
    await requireSound(opened);
    let draft: string | undefined;
    try {
      draft = createDraft(file);
      await copyDatabase(opened.database.location, draft);
      flushFile(draft);
      publishDraft(draft, file);
    } catch (error) {
      // The database has just been read whole, so the trouble is with the copy.
      throw cannotWrite(file, hasCode(error, 'DATABASE_UNAVAILABLE') ? { code: 'ENOSPC' } : error);
    } finally {
      if (draft) for (const end of ['', '-journal']) rmSync(draft + end, { force: true });
    }
    return { file, bytes: statSync(file).size, key: opened.vault.keySource };
  });
}
