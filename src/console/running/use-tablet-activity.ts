import type { TabletView, RunSummary, TabletProgress } from '../api/types';
import { useStore } from '../lib/store';
import { isAnnounced, isByWatcher } from './followed';
import { isOver, progress } from './progress';
import { useLiveRuns, useRunningRuns } from './run-queries';

export type ActivityOf = (tablet: TabletView) => TabletProgress | undefined;

/** Finds what a running run is doing to a tablet. Of the watcher's work, only repairs are shown. */
export function useTabletActivity(): ActivityOf {
  const running = useRunningRuns().data ?? [];
  const events = useStore(progress);
  const asked = useTabletsOf(running.filter(isAnnounced));
  const repairs = running.filter((run) => isByWatcher(run) && run.kind === 'provision');
  // A watcher has a run for each tablet, so only those of another process are fetched.
  const fetched = useTabletsOf(repairs.filter(({ id }) => !events.has(id)));
  const heard = repairs.flatMap(({ id }) => [...(events.get(id)?.values() ?? [])]);

  const all = [...asked, ...fetched, ...heard];
  // Of two runs on one tablet, the one that has not finished with it comes later, and wins.
  const ordered = [...all.filter(isOver), ...all.filter((tablet) => !isOver(tablet))];
  const byPlace = new Map(ordered.map((tablet) => [tablet.place, tablet]));
  const bySerial = new Map(ordered.map((tablet) => [tablet.serial, tablet]));
  return ({ id, place }) => (place === null ? undefined : byPlace.get(place)) ?? bySerial.get(id);
}

function useTabletsOf(runs: RunSummary[]): TabletProgress[] {
  const live = useLiveRuns(runs.map(({ id }) => id));
  return live.flatMap((run) => (run.status === 'running' ? run.devices : []));
}
