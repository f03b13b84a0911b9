import { newId } from '../common/ids.js';
import type { Transaction } from './database.js';

/** Every action is public. */
export const ACTIVITY_ACTIONS = [
  // The catalogue
  'import',
  'undo',
  'add',
  'edit',
  'rename',
  'adopt',
  'dismiss',
  'remove',
  'reveal',
  'export',
  // Tablets' records
  'import-tablets',
  'edit-tablet',
  'forget',
  'retire',
  'lost',
  'reinstate',
  // The installation
  'rotate-key',
  'restore',
  'download-database',
  'download-key',
  'watch',
  'history-limit',
  'create-token',
  'revoke-token',
  'sign-out',
] as const;

export type ActivityAction = (typeof ACTIVITY_ACTIONS)[number];

export interface ActivityEntry {
  actor: string;
  action: ActivityAction;
  /** A sentence for people. It never holds a secret. */
  summary: string;
}

export async function recordActivity(tx: Transaction, entry: ActivityEntry): Promise<void> {
  await tx.activity.createMany({ data: { id: newId(), at: new Date(), ...entry } });
}
