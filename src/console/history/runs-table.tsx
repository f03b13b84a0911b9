import { History, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type HistoryFilter, useRuns } from '../api/queries';
import type { RunSummary } from '../api/types';
import { dateTime, dotted } from '../lib/format';
import { links } from '../lib/route';
import { isByWatcher } from '../running/followed';
import { CANCELLED, countLooks, countWords, optionWords, runName } from '../running/run-words';
import { Badge } from '../ui/badge';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { Pager } from '../ui/pager';
import { Table } from '../ui/table';
import { NoMatch } from './no-match';
import { useTabletNames } from './use-tablet-names';

interface Props {
  device?: string;
  filter?: HistoryFilter;
  limit: number;
}

export function RunsTable({ device, filter = {}, limit }: Props): ReactNode {
  const [offset, setOffset] = useState(0);
  const nameOf = useTabletNames();
  const tabletOf = (run: RunSummary): string => (run.device ? nameOf(run.device) : '');
  return (
    <Loaded query={useRuns({ ...filter, device, offset, limit })} what="the runs">
      {(page) => {
        // Most of the watcher's audits find no news, and are dropped as they end.
        const runs = page.items.filter((run) => !isByWatcher(run) || run.status !== 'running');
        if (runs.length === 0 && page.total <= limit) {
          if (Object.keys(filter).length > 0) return <NoMatch />;
          return (
            <Empty icon={History} title="No runs yet">
              Every provisioning, audit and rollback is listed here.
            </Empty>
          );
        }
        return (
          <>
            <Table label="Runs" headings={['When', 'Run', 'Who', 'Result']}>
              {runs.map((run) => (
                <tr key={run.id}>
                  <td className="nowrap">{dateTime(run.startedAt)}</td>
                  <td>
                    <a href={links.run(run.id)}>{runName(run)}</a>{' '}
                    <small>{dotted(!device && tabletOf(run), optionWords(run))}</small>
                  </td>
                  <td>{isByWatcher(run) ? 'Automatic' : run.actor}</td>
                  <td>
                    <Outcome run={run} withCounts={!device} />
                  </td>
                </tr>
              ))}
            </Table>
            <Pager page={page} onChange={setOffset} />
          </>
        );
      }}
    </Loaded>
  );
}

function Outcome({ run, withCounts }: { run: RunSummary; withCounts: boolean }): ReactNode {
  const looks = countLooks(run);
  const countsCancelled = looks.some(([look]) => look === CANCELLED);
  return (
    <span className="tags">
      {run.status === 'cancelled' && !countsCancelled && <Badge {...CANCELLED} />}
      {run.status === 'interrupted' && (
        <Badge label="Interrupted" icon={TriangleAlert} tone="warn" />
      )}
      {looks.map(([look, count]) => (
        <Badge
          key={look.label}
          {...look}
          label={withCounts ? countWords(look.label, count) : look.label}
        />
      ))}
    </span>
  );
}
