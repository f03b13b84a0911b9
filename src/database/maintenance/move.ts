import { WifleetError } from '../../common/errors.js';
import type { Settings } from '../../common/settings.js';
import { NO_TIME_LIMIT, type Transaction } from '../database.js';
import { requireDatabaseFile } from '../home.js';
import { unlockInstallation } from '../installation.js';
import { markAsMoved, movedTo, refuseIfMoved } from './moved-mark.js';
import { parseAddress } from '../postgresql/address.js';
import { openPostgres } from '../postgresql/open.js';
import { openSqlite } from '../sqlite/open.js';
import { type Model, MODELS, pagesOf, table } from '../tables.js';

/** A session refers to its token, so tokens go first. */
const PASSES: Partial<Record<Model, object[]>> = {
  Credential: [{ parentHash: null }, { parentHash: { not: null } }],
};

/** Copies the SQLite installation into an empty PostgreSQL database, and counts each model's rows. */
export async function moveToPostgres(
  settings: Settings,
  url: string,
): Promise<Record<string, number>> {
  const { home } = settings;
  requireDatabaseFile(home);
  const { location: database, schema } = parseAddress(url);
  const location = schema === undefined ? database : `${database}?schema=${schema}`;
  // A move that was cut short may be made again, but only to the same place.
  if (movedTo(home) !== location) refuseIfMoved(home);
  const source = await openSqlite(home);
  try {
    await unlockInstallation(source, settings);
    const target = await openPostgres(url, settings);
    const move = async (from: Transaction, to: Transaction): Promise<Record<string, number>> => {
      const counts = await copyAll(from, to, location);
      // Before the commit, so that there is no moment at which both can be used.
      markAsMoved(home, location);
      return counts;
    };
    return await source
      .transaction(
        (from) => target.transaction((to) => move(from, to), NO_TIME_LIMIT),
        NO_TIME_LIMIT,
      )
      .finally(() => target.close());
  } finally {
    await source.close();
  }
}

async function copyAll(
  from: Transaction,
  to: Transaction,
  location: string,
): Promise<Record<string, number>> {
  // Merely opening the target gave it this row, perhaps under another key.
  await to.installation.deleteMany();
  const counts: Record<string, number> = {};
  for (const model of MODELS) {
    if ((await table(to, model).count()) > 0) {
      throw new WifleetError(
        'CONFLICT',
        `The database ${location} already holds data (in ${model}), so nothing was moved. ` +
          'Point DATABASE_URL at an empty database.',
      );
    }
    counts[model] = await copyTable(from, to, model);
  }
  return counts;
}

async function copyTable(from: Transaction, to: Transaction, model: Model): Promise<number> {
  let copied = 0;
  for (const filter of PASSES[model] ?? [{}]) {
    for await (const data of pagesOf(from, model, filter)) {
      await table(to, model).createMany({ data });
      copied += data.length;
    }
  }
  return copied;
}
