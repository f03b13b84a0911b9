import type { ReactNode } from 'react';
import { useTablet, useIsAdmin } from '../api/queries';
import type { TabletDetail } from '../api/types';
import { lastFleetLink } from '../fleet/fleet-filter';
import { IdentifyButton } from '../fleet/identify-button';
import { hardwareOf, isWithoutRoot, nameOf } from '../fleet/tablet-words';
import { RunsTable } from '../history/runs-table';
import { RunButtons } from '../running/run-buttons';
import { Card } from '../ui/card';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Backups } from './backups';
import { CapNotice } from './cap-notice';
import { Facts } from './facts';
import { Findings } from './findings';
import { Lacks } from './lacks';
import { TabletState } from './tablet-state';

export function TabletPage({ id }: { id: string }): ReactNode {
  const query = useTablet(id);
  const isAdmin = useIsAdmin();
  const tablet = query.data;
  return (
    <>
      <PageHeader
        title={tablet ? nameOf(tablet) : 'Tablet'}
        note={tablet && hardwareOf(tablet)}
        back={{ href: lastFleetLink.get(), label: 'Fleet' }}
      >
        {isAdmin && tablet && <IdentifyButton tablet={tablet} />}
        {isAdmin && tablet && (
          <RunButtons
            tablets={tablet.attached ? [tablet.id] : []}
            isAuditOnly={tablet.lifecycle !== 'active'}
          />
        )}
      </PageHeader>
      <Loaded query={query} what="this tablet">
        {(loaded) => <Tablet tablet={loaded} />}
      </Loaded>
    </>
  );
}

function Tablet({ tablet }: { tablet: TabletDetail }): ReactNode {
  return (
    <div className="with-side">
      <div className="stack">
        <TabletState tablet={tablet} />
        <CapNotice tablet={tablet} />
        <Findings tablet={tablet} />
        <Lacks tablet={tablet} />
        {isWithoutRoot(tablet) ? <WithoutRoot /> : <Backups tablet={tablet} />}
        <Card title="History">
          <RunsTable device={tablet.id} limit={8} />
        </Card>
      </div>
      <Facts tablet={tablet} />
    </div>
  );
}

function WithoutRoot(): ReactNode {
  return (
    <Notice tone="info" title="This tablet is worked on without root">
      It has no backups, so it cannot be rolled back. Its own networks cannot be removed, it takes
      no Enterprise (EAP) networks, and an audit cannot compare its passwords.
    </Notice>
  );
}
