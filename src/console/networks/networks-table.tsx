import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { ListedNetwork } from '../api/types';
import { SelectBox } from '../ui/select-box';
import { NetworkRow, type RowAction } from './network-row';
import type { Listing, Sorting } from './use-listing';

interface Props {
  networks: ListedNetwork[];
  listing: Listing;
  isEditing: boolean;
  onAction: (action: RowAction, network: ListedNetwork) => void;
}

export function NetworksTable({ networks, listing, isEditing, onAction }: Props): ReactNode {
  const isAdmin = useIsAdmin();
  const { selected, select } = listing;
  const selectRows = (ssidHexes: string[], isOn: boolean): void =>
    select(
      networks.filter(({ ssidHex }) => ssidHexes.includes(ssidHex)),
      isOn,
    );
  return (
    <table aria-label="Networks" className="networks">
      <thead>
        <tr>
          {isAdmin && (
            <td className="selects">
              <SelectBox
                label="Select this page"
                ids={networks.map(({ ssidHex }) => ssidHex)}
                selected={new Set(selected.keys())}
                onSelect={selectRows}
              />
            </td>
          )}
          <SortHeading by="ssid" label="Name" listing={listing} />
          <th scope="col" className="healths">
            Health
          </th>
          <SortHeading by="security" label="Security" listing={listing} />
          <SortHeading by="priority" label="Priority" listing={listing} />
          <SortHeading by="groups" label="Groups" listing={listing} />
          <SortHeading by="note" label="Note" listing={listing} />
          {isAdmin && (
            <th scope="col" className="passwords">
              Password
            </th>
          )}
          <th scope="col" className="actions">
            <span className="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {networks.map((network) => (
          <NetworkRow
            key={network.ssidHex}
            network={network}
            isSelected={selected.has(network.ssidHex)}
            isEditing={isEditing}
            onSelect={selectRows}
            onAction={(action) => onAction(action, network)}
          />
        ))}
      </tbody>
    </table>
  );
}

function SortHeading(props: { by: Sorting['sort']; label: string; listing: Listing }): ReactNode {
  const { by, label, listing } = props;
  const isSorted = by === listing.sorting.sort;
  const isAscending = listing.sorting.order === 'asc';
  const direction = isAscending ? 'ascending' : 'descending';
  return (
    <th scope="col" className={`by-${by}`} aria-sort={isSorted ? direction : undefined}>
      <button
        type="button"
        onClick={() => listing.sort({ sort: by, order: isSorted && isAscending ? 'desc' : 'asc' })}
      >
        {label}
        {isSorted && (isAscending ? <ArrowUp /> : <ArrowDown />)}
      </button>
    </th>
  );
}
