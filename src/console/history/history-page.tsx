import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { url } from '../api/client';
import { links, useRoute } from '../lib/route';
import { DownloadButton } from '../ui/download-button';
import { PageHeader } from '../ui/page-header';
import { ActivityTable } from './activity-table';
import { HistoryFilters, useHistoryFilter } from './history-filter';
import { HistoryLimitLine } from './history-limit';
import { RunsTable } from './runs-table';

export function HistoryPage({ showsChanges }: { showsChanges: boolean }): ReactNode {
  const filter = useHistoryFilter();
  const { query } = useRoute();
  const filtered = (link: string): string => url(link, Object.fromEntries(query));
  // Another filter starts at the first page.
  const key = JSON.stringify(filter);
  return (
    <>
      <PageHeader title="History" note="What was done, by whom and when.">
        <DownloadButton
          key={key}
          method="GET"
          path={url('/api/history.csv', { ...filter })}
          fileName="wifleet-history.csv"
        >
          History (CSV)
        </DownloadButton>
        <a className="button" href="/api/drift.csv" download>
          <Download />
          Drift report (CSV)
        </a>
      </PageHeader>
      <HistoryFilters />
      <nav className="tabs" aria-label="Kind of history">
        <a href={filtered(links.history)} aria-current={showsChanges ? undefined : 'page'}>
          Runs on tablets
        </a>
        <a href={filtered(links.changes)} aria-current={showsChanges ? 'page' : undefined}>
          Other activity
        </a>
      </nav>
      <div className="card">
        {showsChanges ? (
          <ActivityTable key={key} filter={filter} />
        ) : (
          <RunsTable key={key} filter={filter} limit={25} />
        )}
      </div>
      {!showsChanges && <HistoryLimitLine />}
    </>
  );
}
