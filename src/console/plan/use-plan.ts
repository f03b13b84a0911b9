import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { RunOptions } from '../api/types';
import type { LiveRun } from '../running/progress';
import { cancelRun, startRun, useLiveRuns } from '../running/run-queries';

export interface Planning {
  plan: LiveRun | undefined;
  error: Error | null;
  planAgain: () => void;
}

/** Makes a dry run, and another whenever the options change. */
export function usePlan(
  tablets: string[],
  options: RunOptions,
  kind: 'provision' | 'retire' = 'provision',
): Planning {
  const [attempt, setAttempt] = useState(1);
  const { data: id, error } = useQuery({
    queryKey: ['plan', kind, tablets, options, attempt],
    queryFn: async () => (await startRun({ kind, devices: tablets, ...options, dryRun: true })).id,
    staleTime: 'static',
    gcTime: 0,
  });
  const [plan] = useLiveRuns(id ? [id] : []);
  useEffect(
    // An abandoned plan would hold up the next run. Cancelling a finished one does nothing.
    () => () => void (id && cancelRun(id).catch(() => undefined)),
    [id],
  );
  return { plan, error, planAgain: () => setAttempt((before) => before + 1) };
}
