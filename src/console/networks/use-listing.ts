import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { get } from '../api/client';
import { getAll } from '../api/queries';
import type { ListedNetwork, NetworkQuery, NetworkView, Page } from '../api/types';
import { setQuery, useRoute } from '../lib/route';
import { useDebounced } from '../lib/use-debounced';
import { HEALTH_LOOKS } from './health-words';
import { networkChanges } from './refresh-networks';

export type Sorting = Required<Pick<NetworkQuery, 'sort' | 'order'>>;

/** They are in the address, so that they outlive a reload and other pages can link to them. */
interface Filters {
  search: string;
  group: string;
  /** A state, or '' for all. */
  health: string;
}

export interface Listing {
  filters: Filters;
  sorting: Sorting;
  /** What the service is asked for. */
  request: NetworkQuery & { health: string };
  query: UseQueryResult<Page<ListedNetwork>>;
  /** By ssidHex, from any page and any search. */
  selected: ReadonlyMap<string, NetworkView>;
  filter: (changes: Partial<Filters>) => void;
  sort: (sorting: Sorting) => void;
  turnTo: (offset: number) => void;
  select: (networks: NetworkView[], isOn: boolean) => void;
}

export const NO_FILTERS: Filters = { search: '', group: '', health: '' };
const PAGE_SIZE = 50;

/** Which networks the page shows, and which of them are selected. */
export function useListing(): Listing {
  const address = useRoute().query;
  const health = address.get('health') ?? '';
  const filters = {
    search: address.get('search') ?? '',
    group: address.get('group') ?? '',
    health: Object.hasOwn(HEALTH_LOOKS, health) ? health : '',
  };
  const [sorting, setSorting] = useState<Sorting>({ sort: 'ssid', order: 'asc' });
  const [offset, setOffset] = useState(0);
  const { selected, select } = useSelectedNetworks();
  const search = useDebounced(filters.search.trim());
  const request = { ...filters, ...sorting, search, health: filters.health || 'any' };
  const query = useQuery({
    // That topic follows both the catalogue and the runs.
    queryKey: ['health', 'networks', request, offset],
    queryFn: () =>
      get<Page<ListedNetwork>>('/api/networks', { ...request, offset, limit: PAGE_SIZE }),
    placeholderData: keepPreviousData,
  });
  return {
    filters,
    sorting,
    request,
    query,
    selected,
    select,
    turnTo: setOffset,
    filter: (changes) => {
      setQuery({ ...changes });
      setOffset(0);
    },
    sort: (next) => {
      setSorting(next);
      setOffset(0);
    },
  };
}

/** A network that is removed or renamed leaves the selection, as it has no box left to untick. */
function useSelectedNetworks(): Pick<Listing, 'selected' | 'select'> {
  const [selected, setSelected] = useState<Listing['selected']>(new Map());
  const isEmpty = selected.size === 0;
  useEffect(() => {
    if (isEmpty) return;
    const dropGone = async (): Promise<void> => {
      const networks = await getAll<NetworkView>('/api/networks');
      const present = new Set(networks.map(({ ssidHex }) => ssidHex));
      setSelected((before) => new Map([...before].filter(([ssidHex]) => present.has(ssidHex))));
    };
    // If that fails, the service still refuses a change to a network that is gone.
    return networkChanges.subscribe(() => void dropGone().catch(() => undefined));
  }, [isEmpty]);
  return {
    selected,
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
