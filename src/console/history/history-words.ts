import type { ChangedNetwork } from '../api/types';
import { FIELD_LABELS } from '../networks/network-words';

export const WHY_NOT_KNOWN =
  'An older release of wifleet did not record it, or it is older than the history limit.';

export function changeWords({ kind, fields }: Pick<ChangedNetwork, 'kind' | 'fields'>): string {
  if (kind !== 'changed') return kind === 'added' ? 'Added' : 'Removed';
  return `Changed: ${fields.map((field) => FIELD_LABELS[field]).join(', ')}`;
}
