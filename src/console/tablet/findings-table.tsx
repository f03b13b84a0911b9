import { ChevronRight, GitCompareArrows, Info } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProblems } from '../api/queries';
import type { Finding, FindingKind } from '../api/types';
import { AdoptButtons } from '../fleet/adopt-buttons';
import { plural } from '../lib/format';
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
  'joined-with-other-password': 'Joined with another password',
  'wpa3-only': 'WPA3 only',
  disabled: 'Disabled',
  'not-loaded': 'Not loaded',
  missing: 'Missing',
  unsupported: 'Unsupported',
  'option-unsupported': 'Option not available',
  'not-comparable': 'Cannot compare',
};
const ORDER = Object.keys(KINDS);

/** In a strict audit, or a plan that prunes, the same network is a difference. */
export function isOwnNetwork({ kind, drift, listed }: Finding): boolean {
  return kind === 'unmanaged' && !drift && !listed;
}

interface Props {
  findings: Finding[];
  serial: string;
}

/** A tablet's own networks are folded into one line. */
export function FindingsTable({ findings, serial }: Props): ReactNode {
  const [showsOwn, setShowsOwn] = useState(false);
  const own = findings.filter(isOwnNetwork);
  return (
    <>
      <Rows
        label="Findings"
        serial={serial}
        findings={findings.filter((finding) => !isOwnNetwork(finding))}
      />
      {own.length > 0 && (
        <button
          type="button"
          className="fold"
          aria-expanded={showsOwn}
          onClick={() => setShowsOwn(!showsOwn)}
        >
          <ChevronRight />
          {plural(own.length, 'network')} of its own, left alone
        </button>
      )}
      {showsOwn && <Rows label="Its own networks" serial={serial} findings={own} />}
    </>
  );
}

function Rows({ label, findings, serial }: Props & { label: string }): ReactNode {
  if (findings.length === 0) return null;
  const sorted = findings.toSorted(
    (a, b) => Number(b.drift) - Number(a.drift) || ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind),
  );
  return (
    <Paged items={sorted}>
      {(page) => (
        <Table label={label} headings={['Finding', 'Network', 'Wanted', 'Found']}>
          {page.map(({ kind, drift, listed, ssid, wanted, found }, index) => (
            <tr key={index}>
              <td>
                <Badge
                  label={listed ? 'Not for this tablet' : KINDS[kind]}
                  icon={drift ? GitCompareArrows : Info}
                  tone={drift ? 'drift' : 'plain'}
                />
              </td>
              <td className="ssid">{ssid ?? '—'}</td>
              <td>{wanted}</td>
              <td>
                {found}
                {kind === 'joined-with-other-password' && <Adoption serial={serial} ssid={ssid} />}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Paged>
  );
}

/** A finding outlives the admin's choice, so the buttons show only while that is still open. */
function Adoption({ serial, ssid }: { serial: string; ssid: string | undefined }): ReactNode {
  const problem = useProblems().find(
    (one) => one.code === 'password-to-adopt' && one.tablet === serial && one.ssid === ssid,
  );
  return problem && <AdoptButtons problem={problem} />;
}
