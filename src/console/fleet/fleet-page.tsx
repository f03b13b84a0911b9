import type { ReactNode } from 'react';
import { useDevices, useSession } from '../api/queries';
import type { SessionView } from '../api/types';
import { dotted, plural } from '../lib/format';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Fleet } from './fleet';
import { Onboarding } from './onboarding';
import { StationNotices } from './station-notices';

export function FleetPage(): ReactNode {
  const query = useDevices();
  const watch = useSession().data?.watch;
  const attached = query.data?.filter((device) => device.attached).length ?? 0;
  const note = dotted(
    query.data && `${plural(query.data.length, 'tablet')}, ${attached} plugged in`,
    watch && watchWords(watch),
  );
  return (
    <>
      <PageHeader title="Fleet" note={note} />
      <StationNotices />
      <Loaded query={query} what="the tablets">
        {(devices) => (
          <>
            <Onboarding devices={devices} />
            {devices.length > 0 && <Fleet devices={devices} />}
          </>
        )}
      </Loaded>
    </>
  );
}

function watchWords({ fix, enrol }: NonNullable<SessionView['watch']>): string {
  if (enrol) return 'Watching: every tablet that is plugged in is provisioned automatically';
  return `Watching: tablets are audited ${fix ? 'and repaired ' : ''}automatically`;
}
