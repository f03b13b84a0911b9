import type { Settings } from '../common/settings.js';
import { type OpenedDatabase, withDatabase } from '../database/open.js';

/** Gives `undefined` when the database cannot be read. `checkStorage` is the one to say why. */
export function readStored<T>(
  settings: Settings,
  read: (storage: OpenedDatabase) => Promise<T>,
): Promise<T | undefined> {
  return withDatabase(settings, read).catch(() => undefined);
}
