import type { Settings } from '../common/settings.js';
import { openDatabase } from '../database/open.js';

type Storage = Awaited<ReturnType<typeof openDatabase>>;

/** Gives `undefined` when the database cannot be read. `checkStorage` is the one to say why. */
export async function readStored<T>(
  settings: Settings,
  read: (storage: Storage) => Promise<T>,
): Promise<T | undefined> {
  try {
    const storage = await openDatabase(settings);
    return await read(storage).finally(() => storage.database.close());
  } catch {
    return undefined;
  }
}
