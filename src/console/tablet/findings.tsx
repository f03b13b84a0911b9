import { CircleCheck, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TabletDetail } from '../api/types';
import { dotted, number, plural } from '../lib/format';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { FindingsTable, isOwnNetwork } from './findings-table';

export function Findings({ tablet }: { tablet: TabletDetail }): ReactNode {
  const { findings } = tablet;
  const listed = findings.filter((finding) => !isOwnNetwork(finding)).length;
  const drift = findings.filter((finding) => finding.drift).length;
  const note = dotted(
    drift > 0 && plural(drift, 'difference'),
    listed > drift && `${number(listed - drift)} for information`,
    findings.length > 0 && !isCurrent(tablet) && 'from the last time it was read',
  );
  return (
    <Card title="Findings" note={note}>
      {listed === 0 && <NoFindings tablet={tablet} />}
      <FindingsTable findings={findings} serial={tablet.id} />
    </Card>
  );
}

/** A new tablet may have been reinstated since it was read, and so want other networks. */
function isCurrent({ checkedAt, lifecycle, error, outOfDate, state }: TabletDetail): boolean {
  if (!checkedAt || error || lifecycle === 'lost') return false;
  return lifecycle === 'retired' || (!outOfDate && state !== 'unconfirmed' && state !== 'new');
}

function NoFindings({ tablet }: { tablet: TabletDetail }): ReactNode {
  if (!isCurrent(tablet)) {
    return (
      <Empty
        icon={ScanSearch}
        title={tablet.checkedAt ? 'Nothing up to date to show' : 'Nothing to show yet'}
      >
        An audit compares the tablet with your networks as they are now, and changes nothing.
      </Empty>
    );
  }
  return (
    <Empty icon={CircleCheck} title="No differences">
      {tablet.lifecycle === 'retired'
        ? 'It held none of your networks when it was last checked.'
        : 'It holds the networks that it should.'}
    </Empty>
  );
}
