import { ArrowDown, ArrowUp, EyeOff, Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin } from '../api/queries';
import type { NetworkQuery, NetworkView } from '../api/types';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { GroupTags } from '../ui/groups';
import { NetworkDialog } from './network-dialog';
import { hasPassword, SECURITY_LABELS } from './network-words';
import { Password } from './password';
import { RemoveDialog } from './remove-dialog';

export type Sorting = Required<Pick<NetworkQuery, 'sort' | 'order'>>;

const COLUMNS: [Sorting['sort'], string][] = [
  ['ssid', 'Name'],
  ['security', 'Security'],
  ['priority', 'Priority'],
  ['groups', 'Groups'],
  ['note', 'Note'],
];

interface Props {
  networks: NetworkView[];
  sorting: Sorting;
  onSort: (sorting: Sorting) => void;
}

export function NetworksTable({ networks, sorting, onSort }: Props): ReactNode {
  const isAdmin = useIsAdmin();
  const [edited, setEdited] = useState<NetworkView>();
  const [removed, setRemoved] = useState<NetworkView>();
  const isAscending = sorting.order === 'asc';
  return (
    <>
      <table aria-label="Networks" className="networks">
        <thead>
          <tr>
            {COLUMNS.map(([sort, label]) => {
              const isSorted = sort === sorting.sort;
              const direction = isAscending ? 'ascending' : 'descending';
              return (
                <th
                  key={sort}
                  scope="col"
                  className={`by-${sort}`}
                  aria-sort={isSorted ? direction : undefined}
                >
                  <button
                    type="button"
                    onClick={() =>
                      onSort({ sort, order: isSorted && isAscending ? 'desc' : 'asc' })
                    }
                  >
                    {label}
                    {isSorted && (isAscending ? <ArrowUp /> : <ArrowDown />)}
                  </button>
                </th>
              );
            })}
            {isAdmin && (
              <>
                <th scope="col" className="passwords">
                  Password
                </th>
                <th scope="col" className="actions">
                  <span className="unseen">Actions</span>
                </th>
              </>
            )}
          </tr>
        </thead>
        <tbody>
          {networks.map((network) => (
            <tr key={network.ssidHex}>
              <th scope="row">
                <span className="ssid">{network.ssid}</span>{' '}
                {network.hidden && <Badge label="Hidden" icon={EyeOff} tone="plain" />}
              </th>
              <td>{SECURITY_LABELS[network.security]}</td>
              <td>{network.priority || ''}</td>
              <td>
                <GroupTags groups={network.groups} />
              </td>
              <td className="muted truncate" title={network.note}>
                {network.note}
              </td>
              {isAdmin && (
                <>
                  <td>
                    {/* Editing hides a revealed password, which may be about to change. */}
                    {hasPassword(network.security) && !edited && <Password network={network} />}
                  </td>
                  <td className="actions">
                    <Button
                      look="quiet"
                      icon={Pencil}
                      title="Edit"
                      aria-label={`Edit ${network.ssid}`}
                      onClick={() => setEdited(network)}
                    />
                    <Button
                      look="quiet"
                      icon={Trash2}
                      title="Remove"
                      aria-label={`Remove ${network.ssid}`}
                      onClick={() => setRemoved(network)}
                    />
                  </td>
                </>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {edited && <NetworkDialog network={edited} onClose={() => setEdited(undefined)} />}
      {removed && <RemoveDialog network={removed} onClose={() => setRemoved(undefined)} />}
    </>
  );
}
