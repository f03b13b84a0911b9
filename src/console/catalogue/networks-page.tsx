import { Download, FileCode, FileUp, Plus, SearchX, Wifi } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin, useNetworkCount } from '../api/queries';
import type { NetworkView, Page } from '../api/types';
import { plural } from '../lib/format';
import { links } from '../lib/route';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';
import { GroupFilter } from '../ui/groups';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Pager } from '../ui/pager';
import { SearchBox } from '../ui/search-box';
import { ExpiryNotice } from './expiry-notice';
import { ExportDialog } from './export-dialog';
import { NetworkDialog } from './network-dialog';
import { NetworksTable } from './networks-table';
import { PreviewDialog } from './preview-dialog';
import { RegroupDialog } from './regroup-dialog';
import { RemoveDialog } from './remove-dialog';
import { SelectionBar } from './selection-bar';
import { type Listing, NO_FILTERS, useListing } from './use-listing';

type DialogName = 'edit' | 'export' | 'preview' | 'regroup' | 'remove';
type OpenDialog = (name: DialogName, ...networks: NetworkView[]) => void;

export function NetworksPage(): ReactNode {
  const isAdmin = useIsAdmin();
  const total = useNetworkCount();
  const listing = useListing();
  const [dialog, setDialog] = useState<{ name: DialogName; networks: NetworkView[] }>();
  const open: OpenDialog = (name, ...networks) => setDialog({ name, networks });
  const { name, networks = [] } = dialog ?? {};
  const close = (): void => setDialog(undefined);
  const several = { networks, onDone: () => listing.select(networks, false), onClose: close };
  const { group } = listing.filters;

  return (
    <>
      <PageHeader
        title="Networks"
        note={total !== undefined && `${plural(total, 'network')} in your list`}
      >
        <Button icon={FileCode} disabled={!total} onClick={() => open('preview')}>
          Preview conf
        </Button>
        {isAdmin && (
          <>
            <Button icon={Download} disabled={!total} onClick={() => open('export')}>
              Export…
            </Button>
            <Button look="primary" icon={Plus} onClick={() => open('edit')}>
              Add network
            </Button>
          </>
        )}
      </PageHeader>
      <ExpiryNotice onEdit={(network) => open('edit', network)} />
      {total === 0 ? (
        <NoNetworks />
      ) : (
        <Loaded query={listing.query} what="the networks">
          {(page) => (
            <>
              <Toolbar listing={listing} page={page} open={open} />
              <div className="card">
                {page.total > 0 ? (
                  <NetworksTable
                    networks={page.items}
                    listing={listing}
                    isEditing={name === 'edit'}
                    onAction={open}
                  />
                ) : (
                  <NoMatch listing={listing} />
                )}
              </div>
            </>
          )}
        </Loaded>
      )}
      {name === 'edit' && <NetworkDialog network={networks[0]} onClose={close} />}
      {name === 'regroup' && <RegroupDialog {...several} />}
      {name === 'remove' && <RemoveDialog {...several} />}
      {name === 'export' && <ExportDialog initialGroup={group} onClose={close} />}
      {name === 'preview' && <PreviewDialog initialGroup={group} onClose={close} />}
    </>
  );
}

function Toolbar(props: {
  listing: Listing;
  page: Page<NetworkView>;
  open: OpenDialog;
}): ReactNode {
  const { listing, page, open } = props;
  const { filters, filter, selected } = listing;
  const total = useNetworkCount();
  return (
    <div className="toolbar">
      <SearchBox
        label="Search networks"
        value={filters.search}
        onChange={(search) => filter({ search })}
      />
      <GroupFilter value={filters.group} onChange={(group) => filter({ group })} />
      <span className="grow muted" role="status">
        {page.total !== total && `${page.total} found`}
      </span>
      <Pager
        page={page}
        onChange={(offset) => {
          listing.turnTo(offset);
          window.scrollTo(0, 0);
        }}
      />
      {selected.size > 0 && (
        <SelectionBar
          listing={listing}
          found={page.total}
          onRegroup={() => open('regroup', ...selected.values())}
          onRemove={() => open('remove', ...selected.values())}
        />
      )}
    </div>
  );
}

function NoMatch({ listing }: { listing: Listing }): ReactNode {
  return (
    <Empty
      icon={SearchX}
      title="No network matches"
      action={<Button onClick={() => listing.filter(NO_FILTERS)}>Show all networks</Button>}
    >
      The search looks at names, notes and groups.
    </Empty>
  );
}

function NoNetworks(): ReactNode {
  const action = useIsAdmin() && (
    <a className="button" href={links.import}>
      <FileUp />
      Import networks
    </a>
  );
  return (
    <div className="card">
      <Empty icon={Wifi} title="No networks yet" action={action}>
        This is the list of Wi-Fi networks that your tablets get.
      </Empty>
    </div>
  );
}
