import { useQuery } from '@tanstack/react-query';
import { getAll } from '../api/queries';
import type { OptionDescription } from '../api/types';

/** The options that a network may have, as the service describes them. */
export function useOptions(): OptionDescription[] {
  const { data } = useQuery({
    queryKey: ['network-options'],
    queryFn: () => getAll<OptionDescription>('/api/network-options'),
    staleTime: Infinity,
  });
  return data ?? [];
}
