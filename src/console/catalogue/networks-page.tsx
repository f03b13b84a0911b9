import { Download, FileCode, FileUp, Plus, SearchX, Wifi } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin, useNetworkCount, useNetworks } from '../api/queries';
import { plural } from '../lib/format';
import { links } from '../lib/route';
import { useDebounced } from '../lib/use-debounced';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';
import { GroupFilter } from '../ui/groups';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Pager } from '../ui/pager';
import { SearchBox } from '../ui/search-box';
import { ExportDialog } from './export-dialog';
import { NetworkDialog } from './network-dialog';
import { NetworksTable, type Sorting } from './networks-table';
import { PreviewDialog } from './preview-dialog';

const FIRST_VIEW = { search: '', group: '', sort: 'ssid', order: 'asc' } as const;

export function NetworksPage(): ReactNode {
  const isAdmin = useIsAdmin();
  const total = useNetworkCount();
  const [view, setView] = useState<Sorting & { search: string; group: string }>(FIRST_VIEW);
  const [offset, setOffset] = useState(0);
  const [dialog, setDialog] = useState<'add' | 'export' | 'preview'>();
  const query = useNetworks({
    ...view,
    search: useDebounced(view.search.trim()),
    offset,
    limit: 50,
  });
  const close = (): void => setDialog(undefined);
  const change = (changes: Partial<typeof view>): void => {
    setView({ ...view, ...changes });
    setOffset(0);
  };

  return (
    <>
      <PageHeader
        title="Networks"
        note={total !== undefined && `${plural(total, 'network')} in your list`}
      >
        <Button icon={FileCode} disabled={!total} onClick={() => setDialog('preview')}>
          Preview conf
        </Button>
        {isAdmin && (
          <>
            <Button icon={Download} disabled={!total} onClick={() => setDialog('export')}>
              Export…
            </Button>
            <Button look="primary" icon={Plus} onClick={() => setDialog('add')}>
              Add network
            </Button>
          </>
        )}
      </PageHeader>
      {total === 0 ? (
        <NoNetworks />
      ) : (
        <Loaded query={query} what="the networks">
          {(page) => (
            <>
              <div className="toolbar">
                <SearchBox
                  label="Search networks"
                  value={view.search}
                  onChange={(search) => change({ search })}
                />
                <GroupFilter value={view.group} onChange={(group) => change({ group })} />
                <span className="grow muted" role="status">
                  {page.total !== total && `${page.total} found`}
                </span>
                <Pager
                  page={page}
                  onChange={(next) => {
                    setOffset(next);
                    window.scrollTo(0, 0);
                  }}
                />
              </div>
              <div className="card">
                {page.total > 0 ? (
                  <NetworksTable networks={page.items} sorting={view} onSort={change} />
                ) : (
                  <Empty
                    icon={SearchX}
                    title="No network matches"
                    action={<Button onClick={() => change(FIRST_VIEW)}>Show all networks</Button>}
                  >
                    The search looks at names, notes and groups.
                  </Empty>
                )}
              </div>
            </>
          )}
        </Loaded>
      )}
      {dialog === 'add' && <NetworkDialog onClose={close} />}
      {dialog === 'export' && <ExportDialog initialGroup={view.group} onClose={close} />}
      {dialog === 'preview' && <PreviewDialog initialGroup={view.group} onClose={close} />}
    </>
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
