import { useEffect, useState } from 'react';
import { networkChanges } from '../networks/refresh-networks';
import { clearProgress, dropProgress, recordProgress } from '../running/progress';
import { follow } from '../running/followed';
import { recheckRuns } from '../running/run-queries';
import { refreshSoon, retryUnanswered, type Topic, TOPICS } from './cache';
import { listen } from './event-stream';
import type { ServerEvent, Subject } from './types';

/** What is fetched again when the service says that something has changed. */
const AFFECTED: Record<Subject, Topic[]> = {
  devices: ['devices', 'stations'],
  // Health follows the catalogue, and what each run hears from its tablets.
  networks: ['networks', 'health', 'activity'],
  runs: ['runs', 'health'],
  // Every change to a token or a setting is logged, and so is a tablet's loss.
  activity: ['activity', 'health', 'tokens', 'history-limit', 'service', 'session'],
};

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
          retryUnanswered();
          recheckRuns();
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
    for (const topic of AFFECTED[event.what]) void refreshSoon(topic);
    if (event.what === 'networks') {
      networkChanges.set(networkChanges.get() + 1);
      // Every restore is announced as a change to the networks.
      recheckRuns();
    }
  }
}
