import * as z from 'zod/mini';
import type { Network } from '../../wifi/network.js';
import { type Edits, editsSchema, type FieldHasher } from '../edits/edits.js';
import { differingFields, type Field, withFieldsOf } from '../fields.js';
import { networkSchema, ssidSchema } from '../network-row.js';

/** What an import did to one network. */
export const undoStepSchema = z.object({
  ssid: ssidSchema,
  before: z.optional(networkSchema),
  after: z.optional(networkSchema),
  /** The network's edits before the import. Older releases have none. */
  edits: z.optional(editsSchema),
});

export type UndoStep = z.infer<typeof undoStepSchema>;

export interface Undone {
  /** What the undo leaves in the catalogue. */
  network: Network | undefined;
  edits: Edits;
  /** Whether something that the import did stays. */
  isKept: boolean;
  /**
   * Set unless the network is just as before the import. `fields`: some of them stay. `whole`: it was
   * added or edited since, and stays as it is. `removed`: it was removed since.
   */
  stays?: { kind: 'fields' | 'whole' | 'removed'; fields: Field[] };
}

/** Takes back each field that still holds what the import gave it. Whatever was done since stays. */
export function undoStep(
  { before, after, edits: earlier = {} }: UndoStep,
  current: Network | undefined,
  edits: Edits,
  hash: FieldHasher,
): Undone {
  const editedSince = after && current ? differingFields(after, current) : [];
  if (!after === !current && editedSince.length === 0)
    return { network: before, edits: earlier, isKept: false };
  // Somebody has removed what the import added, which leaves nothing to undo.
  if (!before && !current) return { network: undefined, edits, isKept: true };
  if (!before || !after || !current) {
    const kind = current ? 'whole' : 'removed';
    return { network: current, edits, isKept: true, stays: { kind, fields: [] } };
  }
  const imported = differingFields(before, after);
  const untouched = imported.filter((field) => !editedSince.includes(field));
  const network = withFieldsOf(current, before, untouched);
  const staying = differingFields(before, network);
  return {
    network,
    edits: editsWithoutImport(edits, earlier, { before, imported, staying }, hash),
    isKept: staying.some((field) => imported.includes(field)),
    ...(staying.length > 0 && { stays: { kind: 'fields', fields: staying } }),
  };
}

/** The next sheet is then compared with the import before the one that was undone. */
function editsWithoutImport(
  edits: Edits,
  earlier: Edits,
  { before, imported, staying }: { before: Network; imported: Field[]; staying: Field[] },
  hash: FieldHasher,
): Edits {
  const next = { ...edits };
  for (const field of imported) {
    const edit = staying.includes(field) ? edits[field] : undefined;
    next[field] = edit
      ? { ...edit, imported: earlier[field]?.imported ?? hash(before, field) }
      : earlier[field];
  }
  return next;
}
