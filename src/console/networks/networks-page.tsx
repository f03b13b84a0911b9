import { CircleCheck, Download, FileCode, FileUp, Plus, SearchX, Wifi } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin, useNetworkCount } from '../api/queries';
import type { ListedNetwork } from '../api/types';
import { NetworkHistoryDialog } from '../history/network-history-dialog';
import { plural } from '../lib/format';
import { links } from '../lib/route';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { CorrectedNotice } from './corrected-notice';
import { ExpiryNotice } from './expiry-notice';
import { ExportDialog } from './export-dialog';
import { ExposedCard } from './exposed-card';
import { HealthDialog } from './health-dialog';
import { NetworkDialog } from './network-dialog';
import { NetworksTable } from './networks-table';
import { NetworksToolbar } from './networks-toolbar';
import { PreviewDialog } from './preview-dialog';
import { RegroupDialog } from './regroup-dialog';
import { RemoveDialog } from './remove-dialog';
import { type Listing, NO_FILTERS, useListing } from './use-listing';

type DialogName = 'edit' | 'export' | 'health' | 'history' | 'preview' | 'regroup' | 'remove';
type OpenDialog = (name: DialogName, ...networks: ListedNetwork[]) => void;

export function NetworksPage(): ReactNode {
  const isAdmin = useIsAdmin();
  const total = useNetworkCount();
  const listing = useListing();
  const [dialog, setDialog] = useState<{ name: DialogName; networks: ListedNetwork[] }>();
  const [corrected, setCorrected] = useState<string>();
  const open: OpenDialog = (name, ...networks) => setDialog({ name, networks });
  const { name, networks = [] } = dialog ?? {};
  const [network] = networks;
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
      {corrected !== undefined && <CorrectedNotice ssid={corrected} />}
      <ExpiryNotice onEdit={(expiring) => open('edit', expiring)} />
      <ExposedCard onEdit={(exposed) => open('edit', exposed)} />
      {total === 0 ? (
        <NoNetworks />
      ) : (
        <Loaded query={listing.query} what="the networks">
          {(page) => (
            <>
              <NetworksToolbar
                listing={listing}
                page={page}
                onAction={(action) => open(action, ...listing.selected.values())}
              />
              <div className="card">
                {page.total > 0 ? (
                  <NetworksTable
                    networks={page.items}
                    listing={listing}
                    isEditing={name === 'edit' || name === 'health'}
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
      {name === 'edit' && <NetworkDialog network={network} onClose={close} />}
      {name === 'health' && network && (
        <HealthDialog
          network={network}
          onCorrected={() => setCorrected(network.ssid)}
          onClose={close}
        />
      )}
      {name === 'history' && network && <NetworkHistoryDialog network={network} onClose={close} />}
      {name === 'regroup' && <RegroupDialog {...several} />}
      {name === 'remove' && <RemoveDialog {...several} />}
      {name === 'export' && <ExportDialog initialGroup={group} onClose={close} />}
      {name === 'preview' && <PreviewDialog initialGroup={group} onClose={close} />}
    </>
  );
}

function NoMatch({ listing }: { listing: Listing }): ReactNode {
  const { search, group, health } = listing.filters;
  const action = <Button onClick={() => listing.filter(NO_FILTERS)}>Show all networks</Button>;
  return health === 'refused' && !search && !group ? (
    <Empty icon={CircleCheck} title="No network is refused" action={action}>
      Tablets tell what happened to them at each audit and provisioning.
    </Empty>
  ) : (
    <Empty icon={SearchX} title="No network matches" action={action}>
      The search looks at names, notes and groups. It ignores capitals, accents and spaces.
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
