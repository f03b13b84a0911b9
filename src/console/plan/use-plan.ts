import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { RunOptions } from '../api/types';
import type { LiveRun } from '../running/progress';
import { cancelRun, startRun, useLiveRuns } from '../running/run-queries';

/** Makes a dry run, and another whenever the question changes. */
export function usePlan(
  tablets: string[],
  question: RunOptions,
): { plan: LiveRun | undefined; error: Error | null } {
  const { data: id, error } = useQuery({
    queryKey: ['plan', tablets, question],
    queryFn: async () =>
      (await startRun({ kind: 'provision', devices: tablets, ...question, dryRun: true })).id,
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
