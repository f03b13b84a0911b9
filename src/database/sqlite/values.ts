import {
  type ColumnType,
  ColumnTypeEnum,
  type SqlQuery,
  type SqlResultSet,
} from '@prisma/driver-adapter-utils';
import type { Rows } from './driver.js';

/** The column types that Prisma's migrations declare. */
const DECLARED_TYPES: Record<string, ColumnType> = {
  TEXT: ColumnTypeEnum.Text,
  INTEGER: ColumnTypeEnum.Int32,
  BIGINT: ColumnTypeEnum.Int64,
  REAL: ColumnTypeEnum.Double,
  DECIMAL: ColumnTypeEnum.Numeric,
  BOOLEAN: ColumnTypeEnum.Boolean,
  DATETIME: ColumnTypeEnum.DateTime,
  BLOB: ColumnTypeEnum.Bytes,
  JSONB: ColumnTypeEnum.Json,
};

/** Values are stored as Prisma's own SQLite adapters store them. */
export function toSqlite({ args, argTypes }: SqlQuery): unknown[] {
  return args.map((value, index) => {
    const type = argTypes[index]?.scalarType;
    if (typeof value === 'boolean') return Number(value);
    if (value instanceof Date) return timestamp(value);
    if (typeof value !== 'string') return value ?? null;
    if (type === 'datetime') return timestamp(new Date(value));
    if (type === 'bytes') return Buffer.from(value, 'base64');
    return type === 'int' || type === 'bigint' ? BigInt(value) : value;
  });
}

export function fromSqlite({ columns, rows }: Rows): SqlResultSet {
  return {
    columnNames: columns.map(({ name }) => name),
    columnTypes: columns.map(
      ({ type }, index) => DECLARED_TYPES[type ?? ''] ?? computedType(rows, index),
    ),
    rows: rows.map((row) => row.map(narrowInteger)),
  };
}

function timestamp(date: Date): string {
  return date.toISOString().replace('Z', '+00:00');
}

function narrowInteger(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** A computed column, such as a count, declares no type. */
function computedType(rows: unknown[][], index: number): ColumnType {
  const sample = rows.find((row) => row[index] !== null)?.[index] ?? 0n;
  if (typeof sample === 'bigint') return ColumnTypeEnum.Int64;
  if (typeof sample === 'number') return ColumnTypeEnum.Double;
  return typeof sample === 'string' ? ColumnTypeEnum.Text : ColumnTypeEnum.Bytes;
}
