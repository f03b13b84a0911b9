import {
  useQueries,
  useQuery,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query';
import { cache, refreshSoon } from '../api/cache';
import { get, problemOf, send } from '../api/client';
import { getAll } from '../api/queries';
import type { RunKind, RunOptions, RunSummary, RunView } from '../api/types';
import { useStore } from '../lib/store';
import { dismiss, follow, isAnnounced } from './followed';
import { type LiveRun, progress, withProgress } from './progress';

/** A run in another process sends no events, and one whose process died sends no end. */
const POLL_MS = 2000;

export interface RunOrder extends RunOptions {
  kind: RunKind;
  devices: string[];
  /** Of the plan that this run confirms. */
  previewId?: string;
}

export function runPath(id: string): string {
  return `/api/runs/${encodeURIComponent(id)}`;
}

export async function startRun(order: RunOrder): Promise<RunView> {
  const run = await send<RunView>('POST', '/api/runs', order).catch(startedEarlier);
  cache.setQueryData<RunView>(runQuery(run.id).queryKey, (fetched) => fetched ?? run);
  follow(run);
  void refreshSoon('runs');
  return run;
}

/** A plan is carried out once. If the reply to an earlier press was lost, that run is the answer. */
function startedEarlier(error: unknown): Promise<RunView> {
  const id = problemOf(error)?.outcome?.run;
  if (typeof id !== 'string') throw error;
  return get(runPath(id), { findings: false });
}

export function cancelRun(id: string): Promise<RunView> {
  return send('POST', `${runPath(id)}/cancel`);
}

export function runQuery(id: string): UseQueryOptions<RunView> {
  return {
    queryKey: ['runs', 'one', id],
    queryFn: () =>
      get<RunView>(runPath(id), { findings: false }).catch((error: unknown) => {
        // A restore or the history's limit has taken it, so the dock must stop asking.
        if (problemOf(error)?.code === 'NOT_FOUND') dismiss(id);
        throw error;
      }),
    refetchInterval: ({ state }) => state.data?.status === 'running' && POLL_MS,
    staleTime: ({ state }) => (state.data?.finishedAt ? 'static' : 0),
  };
}

/** A finished run is fetched only once, but a restore may have taken it since. */
export function recheckRuns(): void {
  const queryKey = ['runs', 'one'];
  cache.removeQueries({ queryKey, predicate: (query) => query.getObserversCount() === 0 });
  for (const query of cache.getQueryCache().findAll({ queryKey, type: 'active' }))
    query.fetch().catch(() => undefined);
}

export function useRunningRuns(): UseQueryResult<RunSummary[]> {
  return useQuery({
    queryKey: ['runs', 'running'],
    queryFn: () => getAll<RunSummary>('/api/runs', { running: true }),
    refetchInterval: ({ state }) => state.data?.some(isAnnounced) === true && POLL_MS,
  });
}

/** Those of the runs that have loaded, with each tablet's latest step. */
export function useLiveRuns(ids: string[]): LiveRun[] {
  const events = useStore(progress);
  const queries = useQueries({ queries: ids.map(runQuery) });
  return queries.flatMap(({ data }) => (data ? [withProgress(data, events)] : []));
}
