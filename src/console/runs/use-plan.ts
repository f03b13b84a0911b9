import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { LiveRun } from './progress';
import { cancelRun, startRun, useLiveRuns } from './run-queries';

/** Makes a dry run, and another whenever the question changes. */
export function usePlan(
  devices: string[],
  prune: boolean,
): { plan: LiveRun | undefined; error: Error | null } {
  const { data: id, error } = useQuery({
    queryKey: ['plan', devices, prune],
    queryFn: async () => (await startRun({ kind: 'provision', devices, prune, dryRun: true })).id,
    staleTime: 'static',
    gcTime: 0,
  });
  const [plan] = useLiveRuns(id ? [id] : []);
  useEffect(
    // An abandoned plan would hold up the next run. Cancelling a finished one does nothing.
    () => () => void (id && cancelRun(id).catch(() => undefined)),
    [id],
  );
  return { plan, error };
}
