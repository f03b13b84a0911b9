import type { Failure, Warning } from '../common/errors.js';
import type { Finding } from '../wifi/finding.js';

export const RUN_KINDS = ['provision', 'audit', 'rollback', 'retire'] as const;
export type RunKind = (typeof RUN_KINDS)[number];

export interface RunOptions {
  dryRun?: boolean;
  prune?: boolean;
  /** Also remove listed networks that the tablet should not have, whoever wrote them. */
  takeOver?: boolean;
  reboot?: boolean;
  strict?: boolean;
  /** `auto`, the default, changes networks with no restart where it can. */
  method?: 'auto' | 'store';
  /** Work on tablets that have no root too. It is remembered for each. */
  withoutRoot?: boolean;
  /** Tablets at once on each adb server. */
  concurrency?: number;
  /** For a rollback: the run whose backup to restore. */
  run?: string;
}

/** In the order of a provisioning. `wait` is for another run's lease. */
export const STEPS = [
  'probe',
  'wait',
  'read',
  'quiet',
  'backup',
  'push',
  'install',
  /** The live method: Android is asked to make each change. */
  'apply',
  'start',
  'reboot',
  'verify',
  'roll-back',
  'restore',
  'reconnect',
] as const;
export type Step = (typeof STEPS)[number];

export const RESULT_STATUSES = [
  'pending',
  'running',
  'provisioned',
  'unchanged',
  /** In recovery: on the tablet, and not yet confirmed by Android. */
  'written',
  /** A dry run found work to do. */
  'would-change',
  'in-sync',
  'drifted',
  /** With an error when verification failed; without one when it was asked for. */
  'rolled-back',
  'failed',
] as const;
export type ResultStatus = (typeof RESULT_STATUSES)[number];

export interface PushProgress {
  bytes: number;
  percent: number;
  bytesPerSecond: number;
}

export interface ChangeCounts {
  added: number;
  changed: number;
  removed: number;
}

/** `store` replaces the file; `live` asks Android to make each change. */
export type Method = 'store' | 'live';

export interface Restart {
  /** What is stopped and started again. Restarting Android closes the tablet's apps. */
  of: 'android' | 'wifi' | 'nothing';
  /** A sentence for the plan. */
  why: string;
}

export interface TabletProgress {
  position: number;
  /** Until the tablet has been probed, its adb address. */
  serial: string;
  name: string | null;
  model: string;
  release: string;
  station: string;
  /** Equal to a device's `place`; `null` when it was not attached. */
  place: string | null;
  status: ResultStatus;
  step: Step | null;
  steps: { step: Step; atMs: number }[];
  push?: PushProgress;
  changes?: ChangeCounts;
  /** For a provisioning, once the tablet has been read. */
  method?: Method;
  /** For a provisioning that has work to do. */
  restart?: Restart;
  /** During `apply`: how many of the changes Android has been asked for. */
  applied?: { done: number; total: number };
  driftCount: number;
  /** The messages of `warningDetails`. */
  warnings: string[];
  warningDetails: Warning[];
  error?: Failure;
  durationMs: number;
}

export interface TabletResult extends TabletProgress {
  findings: Finding[];
}

export interface RunSummary {
  id: string;
  kind: RunKind;
  actor: string;
  options: RunOptions;
  /** `interrupted`: its process ended before it did. */
  status: 'running' | 'finished' | 'cancelled' | 'interrupted';
  cancelRequested: boolean;
  /** The serial, when the run has only one tablet. */
  device: string | null;
  startedAt: string;
  finishedAt: string | null;
  counts: Partial<Record<ResultStatus, number>>;
}

export interface RunView extends RunSummary {
  /** For a dry run. Send it with the real request, once this one has finished, to bind that to this plan. */
  previewId?: string;
  warnings: string[];
  devices: TabletResult[];
}

export type RunEvent =
  | { type: 'run'; run: RunSummary }
  | { type: 'progress'; runId: string; kind: RunKind; dryRun: boolean; device: TabletProgress };

export function countStatuses(results: readonly { status: string }[]): RunSummary['counts'] {
  const counts: Record<string, number> = {};
  for (const { status } of results) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

/** A tablet that was written has the status `provisioned`, even when the run retired it. */
export function describeCounts(counts: RunSummary['counts'], kind?: RunKind): string {
  const word = (status: string): string =>
    kind === 'retire' && status === 'provisioned' ? 'retired' : status;
  return Object.entries(counts)
    .map(([status, count]) => `${count} ${word(status)}`)
    .join(', ');
}

export function onlySerial(results: readonly { serial: string }[]): string | null {
  return results.length === 1 ? (results[0]?.serial ?? null) : null;
}

export function isOver({ status }: TabletProgress): boolean {
  return status !== 'pending' && status !== 'running';
}
