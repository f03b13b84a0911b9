import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { links } from '../lib/route';
import { PageHeader } from '../ui/page-header';
import { ActivityTable } from './activity-table';
import { HistoryLimitLine } from './history-limit';
import { RunsTable } from './runs-table';

export function HistoryPage({ showsChanges }: { showsChanges: boolean }): ReactNode {
  return (
    <>
      <PageHeader title="History" note="What was done, by whom and when.">
        <a className="button" href="/api/drift.csv" download>
          <Download />
          Drift report (CSV)
        </a>
      </PageHeader>
      <nav className="tabs" aria-label="Kind of history">
        <a href={links.history} aria-current={showsChanges ? undefined : 'page'}>
          Runs on tablets
        </a>
        <a href={links.changes} aria-current={showsChanges ? 'page' : undefined}>
          Other activity
        </a>
      </nav>
      <div className="card">{showsChanges ? <ActivityTable /> : <RunsTable limit={25} />}</div>
      {!showsChanges && <HistoryLimitLine />}
    </>
  );
}
