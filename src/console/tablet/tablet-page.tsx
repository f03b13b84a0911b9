import type { ReactNode } from 'react';
import { useDevice, useIsAdmin } from '../api/queries';
import type { TabletDetail } from '../api/types';
import { hardwareOf, isWithoutRoot, nameOf } from '../fleet/device-words';
import { lastFleetLink } from '../fleet/fleet-filter';
import { IdentifyButton } from '../fleet/identify-button';
import { RunsTable } from '../history/runs-table';
import { RunButtons } from '../running/run-buttons';
import { Card } from '../ui/card';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Backups } from './backups';
import { Facts } from './facts';
import { Findings } from './findings';
import { TabletState } from './tablet-state';

export function TabletPage({ id }: { id: string }): ReactNode {
  const query = useDevice(id);
  const isAdmin = useIsAdmin();
  const device = query.data;
  return (
    <>
      <PageHeader
        title={device ? nameOf(device) : 'Tablet'}
        note={device && hardwareOf(device)}
        back={{ href: lastFleetLink.get(), label: 'Fleet' }}
      >
        {isAdmin && device && <IdentifyButton device={device} />}
        {isAdmin && device && <RunButtons devices={device.attached ? [device.id] : []} />}
      </PageHeader>
      <Loaded query={query} what="this tablet">
        {(loaded) => <Tablet device={loaded} />}
      </Loaded>
    </>
  );
}

function Tablet({ device }: { device: TabletDetail }): ReactNode {
  return (
    <div className="with-side">
      <div className="stack">
        <TabletState device={device} />
        <Findings device={device} />
        {isWithoutRoot(device) ? <WithoutRoot /> : <Backups device={device} />}
        <Card title="History">
          <RunsTable device={device.id} limit={8} />
        </Card>
      </div>
      <Facts device={device} />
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
