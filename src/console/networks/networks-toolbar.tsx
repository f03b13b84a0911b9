import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { url } from '../api/client';
import { useIsAdmin, useNetworkCount } from '../api/queries';
import type { NetworkView, Page } from '../api/types';
import { GroupFilter } from '../ui/groups';
import { Pager } from '../ui/pager';
import { SearchBox } from '../ui/search-box';
import { HEALTH_LOOKS } from './health-words';
import { SelectionBar } from './selection-bar';
import type { Listing } from './use-listing';

interface Props {
  listing: Listing;
  page: Page<NetworkView>;
  /** For the selected networks. */
  onAction: (action: 'regroup' | 'remove') => void;
}

/** A selection's line is always there, so that no row moves under the pointer. */
export function NetworksToolbar({ listing, page, onAction }: Props): ReactNode {
  const isAdmin = useIsAdmin();
  return (
    <div className="toolbar">
      <Filters listing={listing} found={page.total} />
      <Pager
        page={page}
        onChange={(offset) => {
          listing.turnTo(offset);
          window.scrollTo(0, 0);
        }}
      />
      {isAdmin && (
        <div className="row selection-line">
          <SelectionBar
            listing={listing}
            page={page}
            onRegroup={() => onAction('regroup')}
            onRemove={() => onAction('remove')}
          />
        </div>
      )}
    </div>
  );
}

function Filters({ listing, found }: { listing: Listing; found: number }): ReactNode {
  const { filter } = listing;
  const { search, group, health } = listing.filters;
  const total = useNetworkCount();
  const report = url('/api/networks/health.csv', { group, state: health });
  return (
    <>
      <SearchBox
        label="Search networks"
        value={search}
        onChange={(text) => filter({ search: text })}
      />
      <GroupFilter value={group} onChange={(name) => filter({ group: name })} />
      <select
        aria-label="Health"
        value={health}
        onChange={(event) => filter({ health: event.target.value })}
      >
        <option value="">Any health</option>
        {Object.entries(HEALTH_LOOKS).map(([state, { label }]) => (
          <option key={state} value={state}>
            {label}
          </option>
        ))}
      </select>
      <span className="grow muted" role="status">
        {found !== total && `${found} found`}
      </span>
      <a className="button quiet" href={report} download>
        <Download />
        Health report
      </a>
    </>
  );
}
