import type { ReactNode } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import type { ServiceView } from '../api/types';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { DownloadButton } from '../ui/download-button';
import { ErrorNotice } from '../ui/notice';

export function DebugLogCard({ log }: { log: ServiceView['debugLog'] }): ReactNode {
  const toggle = useAction({
    mutationFn: () => send('PUT', '/api/service/debug-log', { isOn: !log.isOn }),
    onSuccess: () => refresh('service'),
  });
  return (
    <Card title="Debug log" note={log.isOn ? 'On' : 'Off'}>
      <div className="padded stack">
        <p>
          When you ask for help, start a log, do again what went wrong, and send the file. It names
          tablets and what wifleet did with them, and holds no password.
        </p>
        <Button busy={toggle.isPending} onClick={() => toggle.mutate()}>
          {log.isOn ? 'Stop the log' : 'Start a new log'}
        </Button>
        <ErrorNotice error={toggle.error} />
        {log.bytes > 0 && (
          <DownloadButton path="/api/service/debug-log/download" fileName="wifleet-debug.log">
            Download the log
          </DownloadButton>
        )}
      </div>
    </Card>
  );
}
