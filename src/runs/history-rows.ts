import type { Failure } from '../common/errors.js';
import { fromColumn } from '../common/json.js';
import type { RunRow, RunTabletRow } from '../database/rows.js';
import {
  countStatuses,
  isOver,
  onlySerial,
  type RunKind,
  type RunOptions,
  type RunSummary,
  type RunView,
  type TabletResult,
} from './run.types.js';

/** A run whose heartbeat is older has lost its process. */
export const SILENT_AFTER_MS = 30_000;
export const UNDER_WAY = ['pending', 'running'];

const INTERRUPTED: Failure = {
  code: 'INTERRUPTED',
  message: 'wifleet stopped before it finished with this tablet. Run this again.',
};
const SHORTENED =
  'The steps and findings of this run are no longer kept. "wifleet database keep-history" sets for how long they are.';

export function resultColumns(
  result: TabletResult,
): Pick<RunTabletRow, 'serial' | 'status' | 'result'> {
  return { serial: result.serial, status: result.status, result: JSON.stringify(result) };
}

export function toSummary(row: RunRow, tablets: { status: string; serial: string }[]): RunSummary {
  const isAlive = Date.now() - row.aliveAt.getTime() < SILENT_AFTER_MS;
  const ending = row.cancelRequested ? 'cancelled' : 'finished';
  const status = row.finishedAt ? ending : isAlive ? 'running' : 'interrupted';
  const wasCutShort = (tablet: { status: string }): boolean =>
    status !== 'running' && UNDER_WAY.includes(tablet.status);
  return {
    id: row.id,
    kind: row.kind as RunKind,
    actor: row.actor,
    options: fromColumn<RunOptions>(row.options),
    status,
    cancelRequested: row.cancelRequested,
    device: onlySerial(tablets),
    startedAt: row.startedAt.toISOString(),
    finishedAt: row.finishedAt?.toISOString() ?? null,
    counts: countStatuses(
      tablets.map((tablet) => (wasCutShort(tablet) ? { status: 'failed' } : tablet)),
    ),
  };
}

export function toView(row: RunRow, tablets: RunTabletRow[]): RunView {
  const summary = toSummary(row, tablets);
  const devices = tablets
    .map(({ result }) => fromColumn<TabletResult>(result))
    .map((result): TabletResult =>
      summary.status === 'running' || isOver(result)
        ? result
        : { ...result, status: 'failed', step: null, error: INTERRUPTED },
    );
  return { ...summary, warnings: row.detailSize === null ? [SHORTENED] : [], devices };
}
