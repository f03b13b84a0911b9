import type { ReactNode } from 'react';
import { AccessPage } from '../access/access-page';
import { DoctorPage } from '../doctor/doctor-page';
import { FleetPage } from '../fleet/fleet-page';
import { HistoryPage } from '../history/history-page';
import { RunPage } from '../history/run-page';
import { ImportPage } from '../import/import-page';
import { links, useRoute } from '../lib/route';
import { NetworksPage } from '../networks/networks-page';
import { SettingsPage } from '../settings/settings-page';
import { TabletPage } from '../tablet/tablet-page';
import { PageHeader } from '../ui/page-header';
import { AdminsOnly } from './admins-only';

export function CurrentPage(): ReactNode {
  const { page, id } = useRoute();
  switch (page) {
    case '':
    case 'sign-in':
      return <FleetPage />;
    case 'tablets':
      return <TabletPage id={id} />;
    case 'networks':
      return <NetworksPage />;
    case 'import':
      return <ImportPage />;
    case 'history':
      return <HistoryPage showsChanges={id === 'changes'} />;
    case 'runs':
      return <RunPage id={id} />;
    case 'doctor':
      return (
        <AdminsOnly>
          <DoctorPage />
        </AdminsOnly>
      );
    case 'access':
      return (
        <AdminsOnly>
          <AccessPage />
        </AdminsOnly>
      );
    case 'settings':
      return (
        <AdminsOnly>
          <SettingsPage />
        </AdminsOnly>
      );
    default:
      return (
        <PageHeader title="There is no such page" back={{ href: links.fleet, label: 'Fleet' }} />
      );
  }
}
