import { CircleCheck, Minus, Pencil, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ImportChange, ImportReport } from '../api/types';
import { dotted, number } from '../lib/format';
import { FIELD_LABELS } from '../networks/network-words';
import { Badge, type Look } from '../ui/badge';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { ExactName } from '../ui/exact-name';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';

/** In the order shown: the changes that cost most when mistaken come first. */
const KINDS: Record<ImportChange['kind'], Look> = {
  removed: { label: 'Remove', icon: Minus, tone: 'bad' },
  changed: { label: 'Change', icon: Pencil, tone: 'warn' },
  added: { label: 'Add', icon: Plus, tone: 'good' },
};

export function Changes({ report }: { report: ImportReport }): ReactNode {
  const changes = Object.keys(KINDS).flatMap((kind) =>
    report.changes.filter((change) => change.kind === kind),
  );
  const note = dotted(
    `${number(report.added)} to add`,
    `${number(report.changed)} to change`,
    `${number(report.removed)} to remove`,
    `${number(report.unchanged)} unchanged`,
  );
  return (
    <Card title="What would change" note={note}>
      {changes.length === 0 ? (
        <Empty icon={CircleCheck} title="Nothing would change">
          {whyNothingChanges(report)}
        </Empty>
      ) : (
        <Paged items={changes}>
          {(page) => (
            <Table label="Changes" headings={['Change', 'Network', 'What differs']}>
              {page.map(({ kind, ssid, fields }, index) => (
                <tr key={index}>
                  <td>
                    <Badge {...KINDS[kind]} />
                  </td>
                  <td>
                    <ExactName name={ssid} />
                  </td>
                  <td>{fields?.map((field) => FIELD_LABELS[field]).join(', ')}</td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      )}
    </Card>
  );
}

function whyNothingChanges({ unchanged, outdatedRows, columns }: ImportReport): string {
  if (unchanged > 0 && columns.length > 0 && !columns.some(({ field }) => field === 'password')) {
    return 'Passwords were not compared, as no column is read as the password.';
  }
  if (outdatedRows.length > 0) return 'Only rows that are out of date differ from your list.';
  return unchanged > 0 ? 'Your list already has these networks.' : 'No usable network was found.';
}
