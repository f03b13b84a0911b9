import { realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, relative } from 'node:path';
import { toFailure } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { plural } from '../common/text.js';
import type { Database } from '../database/database.js';
import {
  countNetworks,
  requireSound,
  sizeInBytes,
  unfinishedTablets,
} from '../database/maintenance/inspect.js';
import { KEY_VARIABLE } from '../database/keys/key.js';
import { isNextKey } from '../database/keys/next-key.js';
import { withDatabase } from '../database/open.js';
import type { Vault } from '../database/keys/vault.js';
import { historyLimit } from '../runs/history-limit.js';
import type { Check } from './check.js';

const LARGE_MEGABYTES = 100;
const OTHERS_MAY_READ = 0o044;

export async function checkStorage(settings: Settings): Promise<Check[]> {
  try {
    return await withDatabase(settings, async ({ database, vault }) => {
      await requireSound({ database, vault });
      await database.health.probes.write();
      const networks = await countNetworks(database);
      return [
        {
          subject: 'database',
          status: 'ok',
          message: `${database.location}, with ${plural(networks, 'network')}`,
        },
        ...database.warnings.map(({ message }): Check => ({
          subject: 'database',
          status: 'warning',
          message,
        })),
        ...(await checkSize(database)),
        checkKey(vault),
        ...(await checkInterrupted(database)),
      ];
    });
  } catch (error) {
    const failure = toFailure(error);
    const subject = failure.code.startsWith('KEY_') ? 'key' : 'database';
    return [{ subject, status: 'failed', ...failure }];
  }
}

async function checkSize(database: Database): Promise<Check[]> {
  const megabytes = Math.round((await sizeInBytes(database)) / 1e6);
  if (megabytes < LARGE_MEGABYTES || (await historyLimit(database)).days !== null) return [];
  const message = `The database has grown to ${megabytes} MB, and keeps every run for ever.`;
  return [{ subject: 'history', status: 'warning', message, cure: { code: 'set-history-limit' } }];
}

function checkKey(vault: Vault): Check {
  const { keySource } = vault;
  const risk = isNextKey(vault)
    ? 'The key was rotated: put the text of this file in WIFLEET_KEY, or in wifleet.key, and then delete it.'
    : keySource !== KEY_VARIABLE && exposure(keySource);
  const message = `${keySource} opens it. ${risk || 'Keep a copy somewhere safe.'}`;
  return { subject: 'key', status: risk ? 'warning' : 'ok', message };
}

/** Windows ignores a file's mode: a file has its folder's permissions, and a profile's are private. */
function exposure(keyFile: string): string | false {
  if (process.platform !== 'win32') {
    const isOpen = (statSync(keyFile).mode & OTHERS_MAY_READ) !== 0;
    return isOpen && 'Other users may be able to read it: make it private with "chmod 600".';
  }
  const fromProfile = relative(realpathSync(homedir()), dirname(realpathSync(keyFile)));
  return (
    (isAbsolute(fromProfile) || fromProfile.startsWith('..')) &&
    `It is outside your profile, where other users can usually read it. Move the folder into ${homedir()}, and set WIFLEET_HOME to match.`
  );
}

async function checkInterrupted(database: Database): Promise<Check[]> {
  return (await unfinishedTablets(database)).map((serial) => ({
    subject: `tablet ${serial}`,
    status: 'warning',
    code: 'INTERRUPTED',
    message:
      'A run on it is not finished, so its Wi-Fi or Android may be stopped. If none is going on, provisioning it finishes that run.',
    cure: { code: 'provision', tablet: serial },
  }));
}
