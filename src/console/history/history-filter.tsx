import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { getAll, type HistoryFilter } from '../api/queries';
import { setQuery, useRoute } from '../lib/route';
import { useDebounced } from '../lib/use-debounced';
import { Button } from '../ui/button';
import { SelectField, TextField } from '../ui/fields';

const KEYS = ['network', 'actor', 'since', 'until'] as const;
const LONGEST_SSID = 32;
const DAY = /^\d{4}-\d\d-\d\d$/;

type Typed = Record<(typeof KEYS)[number], string>;

/** The filter is in the address, so that it outlives a reload and both tabs share it. */
function useTyped(): Typed {
  const { query } = useRoute();
  return Object.fromEntries(KEYS.map((key) => [key, query.get(key) ?? ''])) as Typed;
}

export function useHistoryFilter(): HistoryFilter {
  const { network, actor, since, until } = useTyped();
  const name = useDebounced(network);
  return {
    ...(name && { ssidHex: toHex(name) }),
    ...(actor && { actor }),
    ...(DAY.test(since) && { since: startOf(since, 0) }),
    ...(DAY.test(until) && { until: startOf(until, 1) }),
  };
}

/** In the browser's time zone, which may not be the service's. */
function startOf(day: string, daysLater: number): string | undefined {
  const start = new Date(`${day}T00:00`);
  start.setDate(start.getDate() + daysLater);
  return Number.isNaN(start.getTime()) ? undefined : start.toISOString();
}

function toHex(name: string): string {
  const bytes = new TextEncoder().encode(name).slice(0, LONGEST_SSID);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function HistoryFilters(): ReactNode {
  const typed = useTyped();
  const { data: actors = [] } = useQuery({
    queryKey: ['activity', 'actors'],
    queryFn: () => getAll<string>('/api/actors'),
  });
  const bind = (key: keyof Typed): { value: string; onChange: (value: string) => void } => ({
    value: typed[key],
    onChange: (value) => setQuery({ [key]: value }),
  });
  const people = ['', ...actors, typed.actor].map((actor) => [actor, actor || 'Anybody'] as const);
  return (
    <div className="history-filters" role="search" aria-label="Filter the history">
      <TextField
        {...bind('network')}
        label="Network"
        type="search"
        placeholder="Its whole name"
        maxLength={LONGEST_SSID}
      />
      <SelectField {...bind('actor')} label="Person" options={Object.fromEntries(people)} />
      <TextField {...bind('since')} label="From" type="date" />
      <TextField {...bind('until')} label="To" type="date" />
      {KEYS.some((key) => typed[key]) && (
        <Button onClick={() => setQuery(Object.fromEntries(KEYS.map((key) => [key, ''])))}>
          Show all
        </Button>
      )}
    </div>
  );
}
