import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { get, problemOf } from './client';
import type {
  ActivityView,
  BackupView,
  TabletDetail,
  TabletView,
  GroupView,
  NetworkQuery,
  NetworkView,
  Page,
  RunSummary,
  SessionView,
  StationView,
  Status,
  StatusProblem,
} from './types';

/** As the API takes it. */
export interface HistoryFilter {
  ssidHex?: string;
  actor?: string;
  since?: string;
  until?: string;
}

interface Range {
  offset?: number;
  limit: number;
}

const LARGEST_PAGE = 5000;
const STATION_POLL_MS = 10_000;
/** Time alone makes some problems, and plugging a tablet in ends one. */
const STATUS_POLL_MS = 60_000;

export async function getAll<T>(
  path: string,
  query?: Record<string, string | boolean>,
): Promise<T[]> {
  const items: T[] = [];
  for (;;) {
    const page = await get<Page<T>>(path, { ...query, offset: items.length, limit: LARGEST_PAGE });
    items.push(...page.items);
    if (page.items.length < LARGEST_PAGE) return items;
  }
}

export function tabletPath(id: string): string {
  return `/api/devices/${encodeURIComponent(id)}`;
}

/** `null` when nobody is signed in. */
export function useSession(): UseQueryResult<SessionView | null> {
  return useQuery({
    queryKey: ['session'],
    staleTime: Infinity,
    queryFn: () =>
      get<SessionView>('/api/session').catch((error: unknown) => {
        if (problemOf(error)?.code === 'UNAUTHENTICATED') return null;
        throw error;
      }),
  });
}

/** Completes a sentence about when a change reaches the tablets. */
export function useWhenTabletsFollow(): string {
  return useSession().data?.watch?.fix
    ? 'at once if plugged in, because wifleet repairs them automatically'
    : 'at the next provisioning';
}

export function useIsAdmin(): boolean {
  return useSession().data?.role === 'admin';
}

export function useTablets(): UseQueryResult<TabletView[]> {
  return useQuery({
    queryKey: ['devices'],
    queryFn: () => getAll<TabletView>('/api/devices', { brief: true }),
  });
}

export function useProblems(): StatusProblem[] {
  const queryFn = (): Promise<Status> => get('/api/status');
  const query = useQuery({
    queryKey: ['health', 'status'],
    queryFn,
    refetchInterval: STATUS_POLL_MS,
  });
  return query.data?.problems ?? [];
}

export function useTablet(id: string): UseQueryResult<TabletDetail> {
  return useQuery({
    queryKey: ['devices', 'one', id],
    queryFn: () => get<TabletDetail>(tabletPath(id)),
  });
}

export function useBackups(id: string): UseQueryResult<BackupView[]> {
  return useQuery({
    queryKey: ['devices', 'backups', id],
    queryFn: () => getAll<BackupView>(`${tabletPath(id)}/backups`),
  });
}

export function useStations(): UseQueryResult<StationView[]> {
  return useQuery({
    queryKey: ['stations'],
    queryFn: () => getAll<StationView>('/api/stations'),
    refetchInterval: STATION_POLL_MS,
  });
}

/** A change to the catalogue is announced as one to the devices too. */
export function useGroups(): GroupView[] {
  const queryFn = (): Promise<GroupView[]> => getAll('/api/groups');
  return useQuery({ queryKey: ['devices', 'groups'], queryFn }).data ?? [];
}

export function useNetworks(query: NetworkQuery & Range): UseQueryResult<Page<NetworkView>> {
  return useQuery({
    queryKey: ['networks', 'list', query],
    queryFn: () => get<Page<NetworkView>>('/api/networks', { ...query }),
    placeholderData: keepPreviousData,
  });
}

export function useNetworkCount(): number | undefined {
  return useNetworks({ limit: 1 }).data?.total;
}

export function useActivity(
  query: Range & HistoryFilter & { undoable?: boolean },
): UseQueryResult<Page<ActivityView>> {
  return useQuery({
    queryKey: ['activity', query],
    queryFn: () => get<Page<ActivityView>>('/api/activity', { ...query }),
    placeholderData: keepPreviousData,
  });
}

export function useRuns(
  query: Range & HistoryFilter & { device?: string },
): UseQueryResult<Page<RunSummary>> {
  return useQuery({
    queryKey: ['runs', 'list', query],
    queryFn: () => get<Page<RunSummary>>('/api/runs', { ...query }),
    placeholderData: keepPreviousData,
  });
}
