import { WifleetError } from '../common/errors.js';
import { nameSome } from '../common/text.js';
import { groupName } from '../wifi/rules.js';

/** A misspelt group would otherwise give a short list that looks right. */
export function knownGroup(name: string, groups: readonly string[]): string {
  const group = groupName(name);
  if (groups.includes(group)) return group;
  const known =
    groups.length > 0 ? `Use one of ${nameSome(groups, 20)}.` : 'There are no groups yet.';
  throw new WifleetError('NOT_FOUND', `Nothing is in the group "${name}". ${known}`);
}
