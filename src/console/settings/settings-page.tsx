import type { ReactNode } from 'react';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { BackupCard, RestoredNotice } from './backup-card';
import { DebugLogCard } from './debug-log-card';
import { KeyCard } from './key-card';
import { QuitButton } from './quit';
import { useService } from './use-service';
import { WatchCard } from './watch-card';

// The debug log is not in the database, so no event tells of it.
const REFRESH_MS = 3000;

export function SettingsPage(): ReactNode {
  const query = useService(REFRESH_MS);
  return (
    <>
      <PageHeader title="Settings" note={query.data && `Your data is in ${query.data.dataFolder}`}>
        {query.data?.isLocal && <QuitButton />}
      </PageHeader>
      <RestoredNotice />
      <Loaded query={query} what="the settings">
        {(service) => (
          <>
            {!service.isLocal && (
              <Notice tone="info" title="Some things can be done only at wifleet’s own computer">
                To save the key, restore a backup or quit, open wifleet on the computer that runs
                it. Signing in with a token is not enough.
              </Notice>
            )}
            <div className="columns settings">
              <WatchCard />
              <KeyCard service={service} />
              <BackupCard service={service} />
              <DebugLogCard log={service.debugLog} />
            </div>
          </>
        )}
      </Loaded>
    </>
  );
}
