import { GitCompareArrows, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding, FindingKind } from '../api/types';
import { Badge } from '../ui/badge';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';

/** In the order shown: what a provisioning deletes must not hide behind hundreds of additions. */
const KINDS: Record<FindingKind, string> = {
  interrupted: 'Interrupted',
  unconfirmed: 'Unconfirmed',
  permissions: 'File permissions',
  radio: 'Wi-Fi is off',
  retired: 'No longer wanted',
  unmanaged: 'Not in your list',
  changed: 'Changed',
  disabled: 'Disabled',
  'not-loaded': 'Not loaded',
  missing: 'Missing',
  unsupported: 'Unsupported',
  'not-comparable': 'Cannot compare',
};
const ORDER = Object.keys(KINDS);

export function FindingsTable({ findings }: { findings: Finding[] }): ReactNode {
  const sorted = findings.toSorted(
    (a, b) => Number(b.drift) - Number(a.drift) || ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind),
  );
  return (
    <Paged items={sorted}>
      {(page) => (
        <Table label="Findings" headings={['Finding', 'Network', 'Wanted', 'Found']}>
          {page.map(({ kind, drift, ssid, wanted, found }, index) => (
            <tr key={index}>
              <td>
                <Badge
                  label={KINDS[kind]}
                  icon={drift ? GitCompareArrows : Info}
                  tone={drift ? 'drift' : 'plain'}
                />
              </td>
              <td className="ssid">{ssid ?? '—'}</td>
              <td>{wanted}</td>
              <td>{found}</td>
            </tr>
          ))}
        </Table>
      )}
    </Paged>
  );
}
