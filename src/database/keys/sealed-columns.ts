import type { Prisma } from '../generated/sqlite/client.js';
import { type AnyRow, keyOf, type Model, pagesOf, type RowOf } from '../tables.js';

type BytesColumn<M extends Model> = {
  [Column in keyof RowOf<M>]: NonNullable<RowOf<M>[Column]> extends Uint8Array ? Column : never;
}[keyof RowOf<M>];

/** Installation's own are the key's check and its inheritance, which a rotation makes afresh. */
type Contexts = {
  [M in Exclude<Model, 'Installation'> as [BytesColumn<M>] extends [never] ? never : M]: Record<
    BytesColumn<M>,
    (row: RowOf<M>) => string
  >;
};

/** What each column is sealed with. A Bytes column that is missing here is a compile error. */
const CONTEXTS: Contexts = {
  Network: { sealedPassword: ({ ssidHex }) => `password ${ssidHex}` },
  DerivedKey: { sealedKey: ({ fingerprint }) => `key ${fingerprint}` },
  Activity: { sealedUndo: () => 'undo' },
  LearnedPassword: { sealedPassword: ({ serial, ssidHex }) => `learned ${serial} ${ssidHex}` },
  Backup: { sealedContent: ({ id }) => `backup ${id}` },
};

export const SEALED_MODELS = Object.keys(CONTEXTS) as (keyof Contexts)[];

export interface SealedValue {
  model: Model;
  where: AnyRow;
  column: string;
  context: string;
  sealed: Uint8Array;
}

export function holdsSecrets(model: string | undefined): boolean {
  return model !== undefined && model in CONTEXTS;
}

/** The secrets in one row. */
export function sealedValuesIn(model: keyof Contexts, row: AnyRow): SealedValue[] {
  const columns = Object.entries(CONTEXTS[model]) as [string, (row: AnyRow) => string][];
  return columns.flatMap(([column, contextOf]) => {
    const sealed = row[column] as Uint8Array | null | undefined;
    return sealed
      ? { model, where: keyOf(model, row), column, context: contextOf(row), sealed }
      : [];
  });
}

export async function* sealedValues(tx: Prisma.TransactionClient): AsyncGenerator<SealedValue> {
  for (const model of SEALED_MODELS) {
    for await (const rows of pagesOf(tx, model)) {
      for (const row of rows) yield* sealedValuesIn(model, row);
    }
  }
}
