import { CircleCheck, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TabletDetail } from '../api/types';
import { dotted, number, plural } from '../lib/format';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { FindingsTable, isOwnNetwork } from './findings-table';

export function Findings({ tablet }: { tablet: TabletDetail }): ReactNode {
  const { findings, checkedAt, error, outOfDate, state, lifecycle, lacksCount } = tablet;
  const listed = findings.filter((finding) => !isOwnNetwork(finding)).length;
  const drift = findings.filter((finding) => finding.drift).length;
  const isCurrent =
    checkedAt && lifecycle !== 'lost' && !error && !outOfDate && state !== 'unconfirmed';
  const note = dotted(
    drift > 0 && plural(drift, 'difference'),
    listed > drift && `${number(listed - drift)} for information`,
    findings.length > 0 && !isCurrent && 'from the last time it was read',
  );
  return (
    <Card title="Findings" note={note}>
      {listed === 0 &&
        (isCurrent && lacksCount === 0 ? (
          <Empty icon={CircleCheck} title="No differences">
            {lifecycle === 'retired'
              ? 'It held none of your networks when it was last checked.'
              : 'It holds the networks that it should.'}
          </Empty>
        ) : (
          <Empty icon={ScanSearch} title="Nothing to show yet">
            An audit compares the tablet with your networks, and changes nothing.
          </Empty>
        ))}
      <FindingsTable findings={findings} serial={tablet.id} />
    </Card>
  );
}
