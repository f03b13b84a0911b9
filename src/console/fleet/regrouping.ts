import type { Regrouping, TabletView } from '../api/types';
import { compareNaturally } from '../lib/format';

export interface GroupChange {
  tablet: TabletView;
  groups: string[];
  isChanged: boolean;
}

export function regroup(tablet: TabletView, { mode, groups: given }: Regrouping): GroupChange {
  const named = given.map((name) => name.toLowerCase());
  const kept = mode === 'replace' ? [] : tablet.groups.filter((name) => !named.includes(name));
  const groups = [...new Set(mode === 'remove' ? kept : [...kept, ...named])].sort(
    compareNaturally,
  );
  return { tablet, groups, isChanged: !isSameSet(groups, tablet.groups) };
}

function isSameSet(one: string[], other: string[]): boolean {
  return one.length === other.length && one.every((name) => other.includes(name));
}

/** A tablet in no group gets every network, so its first group takes networks away too. */
export function losesNetworks({ tablet, groups }: GroupChange): boolean {
  if (groups.length === 0) return false;
  return tablet.groups.length === 0 || tablet.groups.some((name) => !groups.includes(name));
}
