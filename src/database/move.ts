import { existsSync } from 'node:fs';
import { WifleetError } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import type { Transaction } from './database.js';
import type { Prisma } from './generated/sqlite/client.js';
import { unlockInstallation } from './installation.js';

interface Table {
  count(): Promise<number>;
  findMany(page: { skip: number; take: number; orderBy?: object }): Promise<object[]>;
  createMany(rows: { data: object[] }): Promise<unknown>;
}

interface Paging {
  take: number;
  orderBy?: object;
}

const SMALL_ROWS = { take: 2000 };
const LARGE_ROWS = { take: 20 };

/** Parents come before their children. A model that is missing here is a compile error. */
const MODELS: Record<Prisma.ModelName, Paging> = {
  Installation: SMALL_ROWS,
  Network: SMALL_ROWS,
  DerivedKey: SMALL_ROWS,
  Activity: LARGE_ROWS,
  Tablet: SMALL_ROWS,
  AndroidBuild: SMALL_ROWS,
  Lease: SMALL_ROWS,
  Run: SMALL_ROWS,
  RunTablet: SMALL_ROWS,
  Backup: LARGE_ROWS,
  Credential: {
    ...SMALL_ROWS,
    orderBy: [{ parentHash: { sort: 'asc', nulls: 'first' } }, { hash: 'asc' }],
  },
};

/** Copies the SQLite installation into an empty PostgreSQL database, and counts each model's rows. */
export async function moveToPostgres(
  settings: Settings,
  url: string,
): Promise<Record<string, number>> {
  const { databaseFile, openSqlite } = await import('./sqlite/open.js');
  const { openPostgres } = await import('./postgresql/open.js');
  if (!existsSync(databaseFile(settings.home))) {
    throw new WifleetError(
      'NOT_FOUND',
      `There is no database at ${databaseFile(settings.home)} to move. ` +
        'Set WIFLEET_HOME to the folder that holds it.',
    );
  }
  const source = await openSqlite(settings.home);
  try {
    await unlockInstallation(source, settings);
    const target = await openPostgres(url);
    return await source
      .transaction((from) => target.transaction((to) => copyAll(from, to, target.location)))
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
  for (const [model, paging] of Object.entries(MODELS)) {
    if ((await table(to, model).count()) > 0) {
      throw new WifleetError(
        'CONFLICT',
        `The database ${location} already holds data (in ${model}), so nothing was moved. ` +
          'Point DATABASE_URL at an empty database.',
      );
    }
    counts[model] = await copyTable(table(from, model), table(to, model), paging);
  }
  return counts;
}

async function copyTable(from: Table, to: Table, paging: Paging): Promise<number> {
  let copied = 0;
  for (;;) {
    const data = await from.findMany({ ...paging, skip: copied });
    if (data.length === 0) return copied;
    await to.createMany({ data });
    copied += data.length;
  }
}

function table(tx: Transaction, model: string): Table {
  const property = model.charAt(0).toLowerCase() + model.slice(1);
  return tx[property as Uncapitalize<Prisma.ModelName>] as unknown as Table;
}
