import { useEffect, useState } from 'react';
import { clearProgress, dropProgress, recordProgress } from '../running/progress';
import { follow } from '../running/followed';
import { refreshSoon, type Topic } from './cache';
import { listen } from './event-stream';
import type { ServerEvent } from './types';

const TOPICS: Topic[] = ['session', 'devices', 'stations', 'networks', 'health', 'runs'];

/** Keeps every query fresh. Returns false while the service is out of reach. */
export function useLiveUpdates(): boolean {
  const [isConnected, setConnected] = useState(true);
  useEffect(
    () =>
      listen({
        onEvent,
        onOpen: () => {
          setConnected(true);
          clearProgress();
          for (const topic of TOPICS) void refreshSoon(topic);
        },
        onLost: () => {
          setConnected(false);
          // The stream also ends when the session is revoked.
          void refreshSoon('session');
        },
      }),
    [],
  );
  return isConnected;
}

function onEvent(event: ServerEvent): void {
  if (event.type === 'progress') {
    recordProgress(event.runId, event.device);
  } else if (event.type === 'run') {
    const { run } = event;
    if (run.status === 'running') follow(run);
    else {
      dropProgress(run.id);
      void refreshSoon('health');
    }
    void refreshSoon('runs');
  } else if (event.type === 'changed') {
    void refreshSoon(event.what);
    if (event.what === 'devices') void refreshSoon('stations');
    // Health follows the catalogue, and what each run hears from its tablets.
    else void refreshSoon('health');
  }
}
