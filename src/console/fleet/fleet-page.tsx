import { FileUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTablets, useIsAdmin, useSession } from '../api/queries';
import type { SessionView } from '../api/types';
import { dotted, plural } from '../lib/format';
import { KeyReminder } from '../settings/key-card';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { AdbCard } from './first-tablet/adb-card';
import { Onboarding } from './first-tablet/onboarding';
import { ExportTabletsButton } from './export-tablets-button';
import { Fleet } from './fleet';
import { ImportTabletsDialog } from './import-tablets-dialog';
import { Problems } from './notices/problems';
import { StationNotices } from './notices/station-notices';
import { ViewSwitch } from './view-switch';

export function FleetPage(): ReactNode {
  const query = useTablets();
  const isAdmin = useIsAdmin();
  const [isImporting, setImporting] = useState(false);
  const hasTablets = !!query.data?.length;
  const watch = useSession().data?.watch;
  const attached = query.data?.filter((tablet) => tablet.attached).length ?? 0;
  const note = dotted(
    query.data && `${plural(query.data.length, 'tablet')}, ${attached} plugged in`,
    watch && watchWords(watch),
  );
  return (
    <>
      <PageHeader title="Fleet" note={note}>
        {isAdmin && (
          <Button look="quiet" icon={FileUp} onClick={() => setImporting(true)}>
            Import tablets…
          </Button>
        )}
        {hasTablets && <ExportTabletsButton tablets={query.data ?? []} />}
        {hasTablets && <ViewSwitch />}
      </PageHeader>
      {isImporting && <ImportTabletsDialog onClose={() => setImporting(false)} />}
      <Problems />
      <StationNotices />
      <AdbCard />
      <KeyReminder />
      <Loaded query={query} what="the tablets">
        {(tablets) => (
          <>
            <Onboarding devices={tablets} />
            {tablets.length > 0 && <Fleet tablets={tablets} />}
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
