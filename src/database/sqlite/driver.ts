import { createRequire } from 'node:module';
import type Libsql from 'libsql';
import { WifleetError } from '../../common/errors.js';

export interface Rows {
  columns: { name: string; type: string | null }[];
  rows: unknown[][];
}

/** One connection of either driver. Both turn foreign keys on, and neither waits for a lock. */
export interface Handle {
  isOpen(): boolean;
  inTransaction(): boolean;
  exec(sql: string): void;
  query(sql: string, values: unknown[]): Rows;
  change(sql: string, values: unknown[]): number;
  close(): void;
}

type Driver = (path: string) => Handle;

// Node 20's types do not have node:sqlite.
interface NodeStatement {
  columns(): Rows['columns'];
  setReadBigInts(on: boolean): void;
  setReturnArrays(on: boolean): void;
  all(...values: unknown[]): unknown[][];
  run(...values: unknown[]): { changes: number };
}

interface NodeSqlite {
  StatementSync: { prototype: Partial<NodeStatement> };
  DatabaseSync: new (path: string) => Pick<Handle, 'exec' | 'close'> & {
    isOpen: boolean;
    isTransaction: boolean;
    prepare(sql: string): NodeStatement;
  };
}

let driver: Driver | undefined;

/** Node's own SQLite needs no native package, so libsql serves only a Node that lacks it. */
export function loadDriver(): Driver {
  return (driver ??= nodeDriver() ?? libsqlDriver());
}

export function driverName(): string {
  return loadNodeSqlite() ? "Node's SQLite" : 'libsql';
}

function loadNodeSqlite(): NodeSqlite | undefined {
  // Loading it warns that it is experimental, which an admin can do nothing about.
  const emitWarning = Reflect.get(process, 'emitWarning');
  process.emitWarning = () => undefined;
  try {
    const sqlite = process.getBuiltinModule('node:sqlite') as NodeSqlite | undefined;
    // The last of what is used here came with Node 22.16.
    return sqlite?.StatementSync.prototype.setReturnArrays ? sqlite : undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

function nodeDriver(): Driver | undefined {
  const sqlite = loadNodeSqlite();
  if (!sqlite) return undefined;
  return (path) => {
    const database = new sqlite.DatabaseSync(path);
    return {
      isOpen: () => database.isOpen,
      inTransaction: () => database.isTransaction,
      exec: (sql) => database.exec(sql),
      query(sql, values) {
        const statement = database.prepare(sql);
        statement.setReadBigInts(true);
        statement.setReturnArrays(true);
        return { columns: statement.columns(), rows: statement.all(...values) };
      },
      change: (sql, values) => database.prepare(sql).run(...values).changes,
      close: () => database.close(),
    };
  };
}

function libsqlDriver(): Driver {
  const Database = loadLibsql();
  return (path) => {
    const database = new Database(path, { timeout: 0 });
    return {
      isOpen: () => database.open,
      inTransaction: () => database.inTransaction,
      exec: (sql) => void database.exec(sql),
      query(sql, values) {
        const statement = database.prepare(sql).safeIntegers(true);
        const columns = statement.columns();
        if (columns.length > 0) statement.raw(true);
        return { columns, rows: statement.all(values) as unknown[][] };
      },
      change: (sql, values) => database.prepare(sql).run(values).changes,
      close: () => void database.close(),
    };
  };
}

function loadLibsql(): typeof Libsql {
  try {
    return createRequire(import.meta.url)('libsql') as typeof Libsql;
  } catch {
    throw new WifleetError(
      'DATABASE_DRIVER',
      `Node ${process.versions.node} has no SQLite that wifleet can use, and the libsql package, which stands in for it, ` +
        'is not installed or cannot load here. Install Node 22.16 or later, from https://nodejs.org. Your data is untouched.',
    );
  }
}
