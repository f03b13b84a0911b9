import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { get } from '../api/client';
import { useIsAdmin } from '../api/queries';
import type { ServiceView } from '../api/types';

/** It has no data for a viewer. */
export function useService(refetchInterval?: number): UseQueryResult<ServiceView> {
  return useQuery({
    queryKey: ['service'],
    queryFn: () => get<ServiceView>('/api/service'),
    enabled: useIsAdmin(),
    refetchInterval,
  });
}
