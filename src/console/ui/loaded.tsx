import type { UseQueryResult } from '@tanstack/react-query';
import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { problemOf } from '../api/client';
import { Button } from './button';
import { Notice } from './notice';

interface Props<T> {
  query: UseQueryResult<T>;
  /** As in "Loading the networks". */
  what: string;
  children: (data: T) => ReactNode;
}

/** What was loaded stays on show while the service is away; a refusal replaces it. */
export function Loaded<T>({ query, what, children }: Props<T>): ReactNode {
  const { data, error } = query;
  if (data !== undefined && !problemOf(error)) return children(data);
  if (!error) return <Loading>Loading {what}…</Loading>;
  const retry = <Button onClick={() => void query.refetch()}>Try again</Button>;
  return (
    <Notice tone="bad" title={`Could not load ${what}`} action={retry}>
      {error.message}
    </Notice>
  );
}

export function Loading({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="loading" role="status">
      <LoaderCircle />
      <span>{children}</span>
    </p>
  );
}
