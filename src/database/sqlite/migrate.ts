import { keptCopyFile } from '../home.js';
import { migrate, type MigrationTarget } from '../migrations.js';
import { Connection } from './connection.js';
import { saveCopy } from './upkeep.js';

// A copy made by `database backup` has no log, so this is set at every start.
const USE_LOG = 'PRAGMA journal_mode = WAL';

/** The database of a data folder, `home`, is copied before it is upgraded. */
export async function migrateSqlite(path: string, folder: string, home?: string): Promise<void> {
  const connection = new Connection(path);
  try {
    const target = migrationTargetOn(connection);
    if (home) target.keepCopy = () => saveCopy(path, keptCopyFile(path, 'before-upgrade'), home);
    await migrate(target, folder);
    await connection.script(USE_LOG);
  } finally {
    connection.close();
  }
}

export function migrationTargetOn(connection: Connection): MigrationTarget {
  const firstColumn = async (query: string): Promise<string[]> =>
    (await connection.query(query)).rows.map(([value]) => String(value));
  return {
    location: connection.path,
    timestampType: 'DATETIME',
    firstColumn,
    tableNames: () => firstColumn("SELECT name FROM sqlite_master WHERE type = 'table'"),
    runScript: (script) => connection.script(script),
    async exclusively(work) {
      await connection.script(USE_LOG);
      // Rebuilding a table would delete its child rows, and inside a transaction this is ignored.
      await connection.script('PRAGMA foreign_keys = OFF');
      await connection.begin();
      try {
        await work();
        await connection.commit();
      } finally {
        await connection.rollback();
      }
    },
  };
}
