import { CircleCheck, CircleX, Info, RotateCw, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Check } from '../api/types';
import { withCure } from '../lib/cures';
import { plural } from '../lib/format';
import { useRunningRuns } from '../running/run-queries';
import { Badge, type Look } from '../ui/badge';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Table } from '../ui/table';
import { DownloadCard } from './download-card';
import { useChecks } from './use-checks';

/** In the order shown. */
const LOOKS: Record<Check['status'], Look> = {
  failed: { label: 'Problem', icon: CircleX, tone: 'bad' },
  warning: { label: 'Warning', icon: TriangleAlert, tone: 'warn' },
  ok: { label: 'Fine', icon: CircleCheck, tone: 'good' },
  note: { label: 'Note', icon: Info, tone: 'plain' },
};
const ORDER = Object.keys(LOOKS);

export function DoctorPage(): ReactNode {
  const isWriting = useRunningRuns().data?.some(
    ({ kind, options }) => kind !== 'audit' && !options.dryRun,
  );
  const query = useChecks(isWriting === true);
  return (
    <>
      <PageHeader title="Doctor" note="Checks this computer and each tablet, and says what to do.">
        <Button icon={RotateCw} busy={query.isFetching} onClick={() => void query.refetch()}>
          Check again
        </Button>
      </PageHeader>
      {isWriting && (
        <Notice tone="info" title="A run is changing tablets">
          They can look broken until it ends. They are checked again then.
        </Notice>
      )}
      <div className="with-side">
        <Loaded query={query} what="the checks">
          {(checks) => <Checks checks={checks} />}
        </Loaded>
        <div className="stack">
          <DownloadCard
            title="Asking for help"
            verb="Download report"
            path="/api/doctor/report"
            fileName="wifleet-report.txt"
          >
            The report is a text file about this computer, the tablets and their last failed runs.
            It holds no password, key, network name or serial.
          </DownloadCard>
          <DownloadCard
            title="Backing up wifleet"
            verb="Download backup"
            path="/api/database/backup"
            fileName="wifleet-backup.db"
          >
            One file with your networks, tablets and history. It cannot be restored without the key
            that the checks name, so keep a copy of that too, in another place.
          </DownloadCard>
        </div>
      </div>
    </>
  );
}

function Checks({ checks }: { checks: Check[] }): ReactNode {
  const sorted = checks.toSorted((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
  const { length } = checks.filter(({ status }) => status === 'failed' || status === 'warning');
  return (
    <Card
      title="Checks"
      note={length > 0 ? `${plural(length, 'thing')} to look at` : 'All is well'}
    >
      <Table label="Checks" headings={['Result', 'What', 'Details']}>
        {sorted.map((check, index) => (
          <tr key={index}>
            <td>
              <Badge {...LOOKS[check.status]} />
            </td>
            <th scope="row" className="subject">
              {check.name ?? check.subject} {check.name && <small>{check.subject}</small>}
              {check.number && <div className="muted">Tablet {check.number} in the report</div>}
            </th>
            <td className="prose">
              {withCure(check)} {check.code && <small>{check.code}</small>}
            </td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
