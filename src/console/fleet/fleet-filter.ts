import { useLayoutEffect } from 'react';
import type { TabletView } from '../api/types';
import { dotted } from '../lib/format';
import { setQuery, useRoute } from '../lib/route';
import { createStore, useStore } from '../lib/store';
import { type Count, COUNTS, hardwareOf, type ShownState } from './device-words';

export interface FleetFilter {
  state: Count | null;
  group: string;
  search: string;
}

export const NO_FILTER: FleetFilter = { state: null, group: '', search: '' };

// It outlives the page, so that one can work through the failed tablets one by one.
const chosen = createStore(NO_FILTER);

/** A link with `?state=` replaces the whole filter, so that it shows every tablet in that state. */
export function useFleetFilter(): [FleetFilter, (filter: FleetFilter) => void] {
  const linked = useRoute().query.get('state');
  useLayoutEffect(() => {
    if (linked === null) return;
    chosen.set({ ...NO_FILTER, state: Object.hasOwn(COUNTS, linked) ? (linked as Count) : null });
    setQuery({ state: null });
  }, [linked]);
  return [useStore(chosen), chosen.set];
}

/** A tablet that has failed, or needs a tap, can lack a change as well. */
export function countsAs(count: Count, device: TabletView, shownAs: ShownState): boolean {
  if (count === 'bring-in') return device.bringIn && shownAs !== 'busy';
  return count === shownAs || (count === 'out-of-date' && device.outOfDate);
}

export function matches(
  device: TabletView,
  shownAs: ShownState,
  { state, group, search }: FleetFilter,
): boolean {
  const text = dotted(device.name, device.id, hardwareOf(device), device.wifiMac, ...device.groups);
  return (
    (!state || countsAs(state, device, shownAs)) &&
    (!group || device.groups.includes(group)) &&
    text.toLowerCase().includes(search.trim().toLowerCase())
  );
}
