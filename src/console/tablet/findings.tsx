import { CircleCheck, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceDetail } from '../api/types';
import { dotted, number, plural } from '../lib/format';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { FindingsTable } from './findings-table';

export function Findings({ device }: { device: DeviceDetail }): ReactNode {
  const { findings, checkedAt, error, outOfDate } = device;
  const drift = findings.filter((finding) => finding.drift).length;
  const note = dotted(
    drift > 0 && plural(drift, 'difference'),
    findings.length > drift && `${number(findings.length - drift)} for information`,
    findings.length > 0 && (outOfDate || !!error) && 'from the last time it was read',
  );
  return (
    <Card title="Findings" note={note}>
      {findings.length > 0 ? (
        <FindingsTable findings={findings} />
      ) : checkedAt && !error && !outOfDate ? (
        <Empty icon={CircleCheck} title="No differences">
          It holds exactly the networks that it should.
        </Empty>
      ) : (
        <Empty icon={ScanSearch} title="Nothing to show yet">
          An audit compares the tablet with your networks, and changes nothing.
        </Empty>
      )}
    </Card>
  );
}
