import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { TabletProgress } from '../api/types';
import { dateTime, dotted, duration, plural } from '../lib/format';
import { links } from '../lib/route';
import { useStore } from '../lib/store';
import { isByWatcher } from '../running/followed';
import { isOver, type LiveRun, progress, withProgress } from '../running/progress';
import { ResultList } from '../running/result-list';
import { RetryButton } from '../running/retry-button';
import { runQuery } from '../running/run-queries';
import { optionWords, outcomeWords, runName } from '../running/run-words';
import { Card } from '../ui/card';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { RunWrites } from './run-writes';

const BACK = { href: links.history, label: 'History' };

export function RunPage({ id }: { id: string }): ReactNode {
  const isAdmin = useIsAdmin();
  const query = useQuery(runQuery(id));
  const events = useStore(progress);
  const run = query.data && withProgress(query.data, events);
  return (
    <>
      <PageHeader title={run ? runName(run) : 'Run'} note={run && describe(run)} back={BACK}>
        {isAdmin && run && run.status !== 'running' && <RetryButton run={run} />}
      </PageHeader>
      {run?.status === 'interrupted' && (
        <Notice tone="warn" title="wifleet stopped before this run ended">
          Retry the failed tablets, and the job is finished safely.
        </Notice>
      )}
      {run?.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <Loaded query={query} what="this run">
        {() =>
          run && (
            <Card
              title={plural(run.devices.length, 'tablet')}
              note={outcomeWords(run.devices.filter(isOver), run)}
            >
              <ResultList
                run={run}
                tablets={run.finishedAt ? newsFirst(run.devices) : run.devices}
              />
            </Card>
          )
        }
      </Loaded>
      {run && run.status !== 'running' && <RunWrites run={run} />}
    </>
  );
}

function newsFirst(tablets: TabletProgress[]): TabletProgress[] {
  const rank = ({ error, status }: TabletProgress): number =>
    error ? 0 : status === 'in-sync' || status === 'unchanged' ? 2 : 1;
  return tablets.toSorted((a, b) => rank(a) - rank(b));
}

function describe(run: LiveRun): string {
  const { startedAt, finishedAt, status } = run;
  return dotted(
    dateTime(startedAt),
    isByWatcher(run) ? 'automatic' : `by ${run.actor}`,
    optionWords(run),
    finishedAt
      ? `${status} after ${duration(Date.parse(finishedAt) - Date.parse(startedAt))}`
      : status,
  );
}
