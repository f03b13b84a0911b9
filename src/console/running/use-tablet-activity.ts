import type { DeviceView, Step, TabletProgress } from '../api/types';
import { useStore } from '../lib/store';
import { isAnnounced, isByWatcher } from './followed';
import { isOver, progress } from './progress';
import { useLiveRuns, useRunningRuns } from './run-queries';

const READ_ONLY_STEPS: Step[] = ['probe', 'wait', 'read'];

export type ActivityOf = (device: DeviceView) => TabletProgress | undefined;

/** Finds what a running run is doing to a tablet. Of the watcher's work, only writing is shown. */
export function useTabletActivity(): ActivityOf {
  const running = useRunningRuns().data ?? [];
  const events = useStore(progress);
  const ids = running.filter(isAnnounced).map(({ id }) => id);
  const asked = useLiveRuns(ids).flatMap((run) => (run.status === 'running' ? run.devices : []));
  const watched = running
    .filter(isByWatcher)
    .flatMap(({ id }) => [...(events.get(id)?.values() ?? [])])
    .filter(({ steps }) => steps.some(({ step }) => !READ_ONLY_STEPS.includes(step)));

  const all = [...asked, ...watched];
  // Of two runs on one tablet, the one that has not finished with it comes later, and wins.
  const ordered = [...all.filter(isOver), ...all.filter((tablet) => !isOver(tablet))];
  const byPlace = new Map(ordered.map((tablet) => [tablet.place, tablet]));
  const bySerial = new Map(ordered.map((tablet) => [tablet.serial, tablet]));
  return ({ id, place }) => (place === null ? undefined : byPlace.get(place)) ?? bySerial.get(id);
}
