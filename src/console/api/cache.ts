import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { problemOf } from './client';

/** The first part of a query's key: what has to change for it to be fetched again. */
export const TOPICS = [
  'session',
  'devices',
  'stations',
  'networks',
  'health',
  'runs',
  'activity',
  'history-limit',
  'tokens',
  'service',
] as const;

export type Topic = (typeof TOPICS)[number];

const REFRESH_GAP_MS = 300;

export const cache = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  // The service is usually on this computer, so it answers with the network down too.
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false },
    mutations: { networkMode: 'always' },
  },
});

export function forgetSession(): void {
  cache.setQueryData(['session'], null);
  cache.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'session' });
}

function noticeSignOut(error: Error): void {
  if (problemOf(error)?.code === 'UNAUTHENTICATED') forgetSession();
}

/** After the admin's own change: resolves once the page shows it. */
export async function refresh(...topics: Topic[]): Promise<void> {
  await Promise.all(topics.map((topic) => cache.invalidateQueries({ queryKey: [topic] })));
}

/** After the service was away: whatever is on show without an answer is asked again. */
export function retryUnanswered(): void {
  for (const query of cache.getQueryCache().findAll({ type: 'active' })) {
    const { error } = query.state;
    if (error && !problemOf(error)) query.fetch().catch(() => undefined);
  }
}

const stale = new Set<Topic>();
const refreshing = new Set<Topic>();

/** For a stream of changes: one fetch at a time, and always one that starts after the last change. */
export async function refreshSoon(topic: Topic): Promise<void> {
  stale.add(topic);
  if (refreshing.has(topic)) return;
  refreshing.add(topic);
  const filter = { queryKey: [topic] };
  while (stale.delete(topic)) {
    if (cache.isFetching(filter) > 0) stale.add(topic);
    await cache.invalidateQueries(filter, { cancelRefetch: false });
    await new Promise((resolve) => setTimeout(resolve, REFRESH_GAP_MS));
  }
  refreshing.delete(topic);
}
