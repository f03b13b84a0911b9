import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { send } from '../api/client';
import { useTablets } from '../api/queries';
import type { Check } from '../api/types';
import { useDebounced } from '../lib/use-debounced';

/** Checks reach every tablet, so they are repeated only when one comes, goes or is renamed. */
export function useChecks(isWriting: boolean): UseQueryResult<Check[]> {
  const tablets = useTablets();
  const attached = tablets.data?.filter((tablet) => tablet.attached);
  const cart = attached?.map(({ place, connection, name }) => [place, connection, name]);
  // Doctor must also work when the tablets cannot be listed.
  const settledCart = useDebounced(tablets.isPending ? '' : JSON.stringify(cart ?? null));
  return useQuery({
    // Tablets that are being written come and go. They are checked once the run has ended.
    queryKey: ['doctor', isWriting ? 'writing' : settledCart],
    queryFn: async () => (await send<{ checks: Check[] }>('POST', '/api/doctor')).checks,
    enabled: settledCart !== '',
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
}
