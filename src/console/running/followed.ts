import { cache } from '../api/cache';
import type { RunSummary } from '../api/types';
import { createStore } from '../lib/store';

const KEY = 'followed-runs';

/** The runs in the dock. An outcome stays, through a reload, until it is dismissed or a run starts. */
export const followed = createStore(sessionStorage.getItem(KEY)?.split(' ').filter(Boolean) ?? []);
followed.subscribe(() => sessionStorage.setItem(KEY, followed.get().join(' ')));
const seen = new Set(followed.get());

export function isByWatcher({ actor }: RunSummary): boolean {
  return actor === 'watch';
}

/** Plans have their dialog, and the watcher's runs are too frequent to announce. */
export function isAnnounced(run: RunSummary): boolean {
  return !isByWatcher(run) && !run.options.dryRun;
}

export function follow(run: RunSummary): void {
  if (!isAnnounced(run) || seen.has(run.id)) return;
  seen.add(run.id);
  followed.set([...followed.get().filter(mayBeRunning), run.id]);
}

export function dismiss(id: string): void {
  followed.set(followed.get().filter((other) => other !== id));
}

function mayBeRunning(id: string): boolean {
  const state = cache.getQueryState<RunSummary>(['runs', 'one', id]);
  return state?.data ? state.data.status === 'running' : !state?.error;
}
