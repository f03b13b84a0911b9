import { useEffect } from 'react';
import type { TabletView } from '../api/types';
import { links, setQuery, useRoute } from '../lib/route';
import { matchesSearch } from '../lib/search';
import { createStore } from '../lib/store';
import { type Count, COUNTS, hardwareOf, type ShownState } from './tablet-words';

export interface FleetFilter {
  state: Count | null;
  group: string;
  search: string;
}

export const NO_FILTER: FleetFilter = { state: null, group: '', search: '' };

/** The way back to the fleet as it was last filtered, for working through tablets one by one. */
export const lastFleetLink = createStore(links.fleet);

/** The filter is in the address, so that it outlives a reload and other pages can link to it. */
export function useFleetFilter(): [FleetFilter, (filter: FleetFilter) => void] {
  const { query } = useRoute();
  const address = query.size > 0 ? `${links.fleet}?${query.toString()}` : links.fleet;
  useEffect(() => lastFleetLink.set(address), [address]);
  const state = query.get('state') ?? '';
  const filter = {
    state: Object.hasOwn(COUNTS, state) ? (state as Count) : null,
    group: query.get('group') ?? '',
    search: query.get('search') ?? '',
  };
  return [filter, (next) => setQuery({ ...next })];
}

/** A tablet that has failed, or needs a tap, can lack a change as well. */
export function countsAs(count: Count, tablet: TabletView, shownAs: ShownState): boolean {
  if (count === 'bring-in') return tablet.bringIn && shownAs !== 'busy';
  return count === shownAs || (count === 'out-of-date' && tablet.outOfDate);
}

export function matches(
  tablet: TabletView,
  shownAs: ShownState,
  { state, group, search }: FleetFilter,
): boolean {
  const texts = [
    tablet.name,
    tablet.id,
    tablet.note,
    hardwareOf(tablet),
    tablet.wifiMac,
    // Windows and many routers write the address with hyphens.
    tablet.wifiMac?.replaceAll(':', '-') ?? null,
    ...tablet.groups,
  ];
  return (
    (!state || countsAs(state, tablet, shownAs)) &&
    (!group || tablet.groups.includes(group)) &&
    matchesSearch(texts, search)
  );
}
