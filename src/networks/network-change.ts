import type { Network } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';
import { differingFields, type Field } from './fields.js';

export const CHANGE_KINDS = ['added', 'changed', 'removed'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** One network before and after a change to the catalogue. A side is absent if the network was. */
export interface NetworkChange {
  ssid: Ssid;
  before?: Network | undefined;
  after?: Network | undefined;
}

export function changesTo(
  stored: ReadonlyMap<Ssid, Network>,
  { put, remove }: { put: readonly Network[]; remove: readonly Ssid[] },
): NetworkChange[] {
  return [
    ...put.map((after) => ({ ssid: after.ssid, before: stored.get(after.ssid), after })),
    ...remove.map((ssid) => ({ ssid, before: stored.get(ssid) })),
  ];
}

/** All that may be told of a change: no value is in it. */
export function describeChange({ before, after }: NetworkChange): {
  kind: ChangeKind;
  fields: Field[];
} {
  if (before && after) return { kind: 'changed', fields: differingFields(before, after) };
  return { kind: after ? 'added' : 'removed', fields: [] };
}
