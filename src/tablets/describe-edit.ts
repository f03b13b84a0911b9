import { nameSome } from '../common/text.js';

interface Editable {
  name: string | null;
  groups: readonly string[];
  note?: string;
}

/** What an admin's change to a tablet's record did, for the history. Nothing if it did nothing. */
export function describeEdit(
  serial: string,
  before: Editable,
  after: Editable,
): string | undefined {
  const groupsOf = ({ groups }: Editable): string => nameSome(groups, 10) || 'none';
  const changes = [
    after.name !== before.name &&
      (after.name === null ? 'removed its name' : `named it "${after.name}"`),
    after.groups.join() !== before.groups.join() &&
      `changed its groups from ${groupsOf(before)} to ${groupsOf(after)}`,
    after.note !== before.note && (after.note ? 'changed its note' : 'removed its note'),
  ].filter(Boolean);
  if (changes.length === 0) return undefined;
  return `Edited tablet "${historyLabel(serial, before.name)}": ${changes.join(', and ')}`;
}

/** With its serial, because a name can pass to another tablet. */
export function historyLabel(serial: string, name: string | null): string {
  return name === null ? serial : `${name} (${serial})`;
}
