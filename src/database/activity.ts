import { newId } from '../common/ids.js';
import type { Transaction } from './database.js';

type CatalogueAction = 'import' | 'undo' | 'add' | 'edit' | 'remove' | 'reveal' | 'export';
type AdminAction = 'rotate-key' | 'restore' | 'history-limit' | 'create-token' | 'revoke-token';
export type ActivityAction = CatalogueAction | AdminAction;

export interface ActivityEntry {
  actor: string;
  action: ActivityAction;
  summary: string;
  sealedUndo?: Uint8Array<ArrayBuffer>;
}

export async function recordActivity(tx: Transaction, entry: ActivityEntry): Promise<void> {
  await tx.activity.createMany({ data: { id: newId(), at: new Date(), ...entry } });
}
