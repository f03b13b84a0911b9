import { type ReactNode, useEffect } from 'react';
import { useStore } from '../lib/store';
import { follow, followed } from './followed';
import { RunBar } from './run-bar';
import { useLiveRuns, useRunningRuns } from './run-queries';

/** The runs in progress and the outcome of the last, on every page. */
export function RunDock(): ReactNode {
  const { data: running } = useRunningRuns();
  // No event tells of a run that began before this tab opened, or in another process.
  useEffect(() => running?.forEach(follow), [running]);
  return useLiveRuns(useStore(followed)).map((run) => <RunBar key={run.id} run={run} />);
}
