// What each network's last import said. Nearly always that is what the catalogue holds, so only
// the fields that somebody has edited since are recorded.
import * as z from 'zod/mini';
import type { Vault } from '../../database/keys/vault.js';
import type { Network } from '../../wifi/network.js';
import type { Ssid } from '../../wifi/ssid.js';
import { type Field, fieldSchema, valuesOf } from '../fields.js';
import { describeChange, type NetworkChange } from '../network-change.js';

const fieldEditSchema = z.object({
  /** A keyed hash of the value before the first edit, which is what the import said. */
  imported: z.string(),
  /** When the field was last edited, and by whom. */
  at: z.string(),
  actor: z.string(),
});

export const editsSchema = z.partialRecord(fieldSchema, fieldEditSchema);

export type FieldEdit = z.infer<typeof fieldEditSchema>;
export type Edits = Partial<Record<Field, FieldEdit>>;
export type EditsBySsid = ReadonlyMap<Ssid, Edits>;

/** Tells whether a value is the one that was imported, without keeping an old password. */
export type FieldHasher = (network: Network, field: Field) => string;

export function fieldHasher(vault: Vault): FieldHasher {
  return (network, field) => {
    const value = JSON.stringify(valuesOf(network)[field] ?? null);
    return vault.fingerprint('imported', network.ssid, field, value).slice(0, 16);
  };
}

/** A network's edits once somebody has made this change by hand. */
export function afterEdit(
  edits: Edits,
  change: NetworkChange,
  who: Omit<FieldEdit, 'imported'>,
  hash: FieldHasher,
): Edits {
  const { kind, fields } = describeChange(change);
  // To remove a network and add it again is one way to correct its password.
  const edited: Field[] = kind === 'changed' ? fields : ['password'];
  const next = { ...edits };
  for (const field of edited) {
    const imported = edits[field]?.imported ?? (change.before && hash(change.before, field));
    if (imported !== undefined) next[field] = { imported, ...who };
  }
  return next;
}

export function withoutEditsOf(edits: Edits, isDropped: (field: Field) => boolean): Edits {
  return Object.fromEntries(Object.entries(edits).filter(([field]) => !isDropped(field as Field)));
}
