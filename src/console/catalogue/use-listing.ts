import type { UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import { useNetworks } from '../api/queries';
import type { NetworkQuery, NetworkView, Page } from '../api/types';
import { useDebounced } from '../lib/use-debounced';

export type Sorting = Required<Pick<NetworkQuery, 'sort' | 'order'>>;

interface Filters {
  search: string;
  group: string;
}

export interface Listing {
  filters: Filters;
  sorting: Sorting;
  /** What the service is asked for. */
  request: NetworkQuery;
  query: UseQueryResult<Page<NetworkView>>;
  /** By ssidHex, from any page. */
  selected: ReadonlyMap<string, NetworkView>;
  filter: (changes: Partial<Filters>) => void;
  sort: (sorting: Sorting) => void;
  turnTo: (offset: number) => void;
  select: (networks: NetworkView[], isOn: boolean) => void;
}

export const NO_FILTERS: Filters = { search: '', group: '' };
const PAGE_SIZE = 50;

/** Which networks the page shows, and which of them are selected. */
export function useListing(): Listing {
  const [filters, setFilters] = useState(NO_FILTERS);
  const [sorting, setSorting] = useState<Sorting>({ sort: 'ssid', order: 'asc' });
  const [offset, setOffset] = useState(0);
  const [selected, setSelected] = useState<Listing['selected']>(new Map());
  const request = { ...filters, ...sorting, search: useDebounced(filters.search.trim()) };
  const query = useNetworks({ ...request, offset, limit: PAGE_SIZE });
  // The last page can be emptied from under its reader.
  if (offset > 0 && query.data?.offset === offset && query.data.items.length === 0) setOffset(0);
  return {
    filters,
    sorting,
    request,
    query,
    selected,
    turnTo: setOffset,
    filter: (changes) => {
      setFilters({ ...filters, ...changes });
      setOffset(0);
      // Nothing that a filter hides may be removed unseen.
      setSelected(new Map());
    },
    sort: (next) => {
      setSorting(next);
      setOffset(0);
    },
    select: (networks, isOn) =>
      setSelected((before) => {
        const after = new Map(before);
        for (const network of networks) {
          if (isOn) after.set(network.ssidHex, network);
          else after.delete(network.ssidHex);
        }
        return after;
      }),
  };
}
