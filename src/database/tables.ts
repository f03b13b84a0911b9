import type { Prisma } from './generated/sqlite/client.js';

export type Model = Prisma.ModelName;
export type RowOf<M extends Model> = Prisma.TypeMap['model'][M]['payload']['scalars'];
export type AnyRow = Record<string, unknown>;

/** The little of a Prisma model that work on every table needs. */
interface Table {
  count(): Promise<number>;
  findMany(query: object): Promise<AnyRow[]>;
  createMany(rows: { data: AnyRow[] }): Promise<unknown>;
  updateMany(change: { where: AnyRow; data: AnyRow }): Promise<unknown>;
}

interface Paging<Column> {
  key: [Column] | [Column, Column];
  /** Rows to hold in memory at once. */
  take: number;
}

/** Parents come before their children. A model that is missing here is a compile error. */
const PAGING: { [M in Model]: Paging<keyof RowOf<M>> } = {
  Installation: { key: ['id'], take: 1 },
  Network: { key: ['ssidHex'], take: 500 },
  DerivedKey: { key: ['fingerprint'], take: 500 },
  Activity: { key: ['id'], take: 20 },
  NetworkChange: { key: ['activityId', 'ssidHex'], take: 500 },
  EditedNetwork: { key: ['ssidHex'], take: 500 },
  Preview: { key: ['id'], take: 20 },
  Tablet: { key: ['serial'], take: 50 },
  LearnedPassword: { key: ['serial', 'ssidHex'], take: 500 },
  PostedProblem: { key: ['key'], take: 500 },
  AndroidBuild: { key: ['fingerprint'], take: 500 },
  Lease: { key: ['serial'], take: 500 },
  Run: { key: ['id'], take: 500 },
  RunTablet: { key: ['runId', 'position'], take: 50 },
  TabletWrite: { key: ['id'], take: 50 },
  Backup: { key: ['id'], take: 20 },
  Credential: { key: ['hash'], take: 500 },
};

export const MODELS = Object.keys(PAGING) as Model[];

export function table(tx: Prisma.TransactionClient, model: Model): Table {
  const property = model.charAt(0).toLowerCase() + model.slice(1);
  return tx[property as Uncapitalize<Model>] as unknown as Table;
}

export function keyOf(model: Model, row: AnyRow): AnyRow {
  return Object.fromEntries(PAGING[model].key.map((column) => [column, row[column]]));
}

/** Every row that matches, a few at a time. Pages go by key, so the last is as quick as the first. */
export async function* pagesOf(
  tx: Prisma.TransactionClient,
  model: Model,
  filter: object = {},
): AsyncGenerator<AnyRow[]> {
  const { key, take } = PAGING[model];
  const orderBy = key.map((column) => ({ [column]: 'asc' }));
  let last: AnyRow | undefined;
  for (;;) {
    const where = { AND: [filter, last ? after(last, key) : {}] };
    const rows = await table(tx, model).findMany({ where, orderBy, take });
    last = rows.at(-1);
    if (!last) return;
    yield rows;
  }
}

function after(row: AnyRow, [first, second]: Paging<string>['key']): object {
  const beyond = (column: string): object => ({ [column]: { gt: row[column] } });
  if (second === undefined) return beyond(first);
  return { [first]: { gte: row[first] }, OR: [beyond(first), beyond(second)] };
}
