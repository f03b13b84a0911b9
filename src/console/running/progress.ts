import type { RunView, Step, TabletProgress } from '../api/types';
import { createStore } from '../lib/store';

/** By run, then by the tablet's position in it. */
export type Progress = ReadonlyMap<string, ReadonlyMap<number, TabletProgress>>;

export interface LiveRun extends Omit<RunView, 'devices'> {
  devices: TabletProgress[];
}

const STEPS: Step[] = ['probe', 'read', 'quiet', 'backup', 'push', 'install', 'start', 'verify'];
const PAINT_MS = 100;
/** Long enough for the finished run to be fetched. */
const KEPT_AFTER_END_MS = 10_000;

export const progress = createStore<Progress>(new Map());
const heard = new Map<string, Map<number, TabletProgress>>();
let paintTimer: number | undefined;

/** Hundreds of tablets report many times a second, so the page hears of them in batches. */
export function recordProgress(runId: string, tablet: TabletProgress): void {
  const tablets = heard.get(runId) ?? new Map<number, TabletProgress>();
  heard.set(runId, tablets.set(tablet.position, tablet));
  paintTimer ??= window.setTimeout(publish, PAINT_MS);
}

export function dropProgress(runId: string): void {
  window.setTimeout(() => heard.delete(runId), KEPT_AFTER_END_MS);
}

export function clearProgress(): void {
  heard.clear();
  publish();
}

function publish(): void {
  paintTimer = undefined;
  progress.set(new Map(heard));
}

export function isOver({ status }: TabletProgress): boolean {
  return status !== 'pending' && status !== 'running';
}

export function fractionDone(tablet: TabletProgress): number {
  if (isOver(tablet)) return 1;
  const { step, steps, push, applied } = tablet;
  if (applied && !steps.some((taken) => taken.step === 'verify')) {
    // The live method's one step stands where the store's `install` and `start` do.
    return (STEPS.indexOf('install') + (2 * applied.done) / (applied.total || 1)) / STEPS.length;
  }
  const reached = Math.max(0, ...steps.map((taken) => STEPS.indexOf(taken.step)));
  const within = step === 'push' && push ? push.percent / 100 : 0.5;
  return step ? (reached + within) / STEPS.length : 0;
}

/** An event and a fetch can overtake each other, so each tablet shows whichever is further on. */
export function withProgress(run: RunView, events: Progress): LiveRun {
  const devices = run.devices.map((fetched) => {
    const live = events.get(run.id)?.get(fetched.position);
    return live && !isOver(fetched) && live.steps.length >= fetched.steps.length ? live : fetched;
  });
  return { ...run, devices };
}
