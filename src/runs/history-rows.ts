import * as z from 'zod/mini';
import { failureSchema, warningSchema } from '../common/error-schemas.js';
import type { ErrorCode, Failure } from '../common/errors.js';
import { parseColumn } from '../database/json-column.js';
import type { RunRow, RunTabletRow } from '../database/rows.js';
import { findingsSchema } from '../tablets/tablet-record.js';
import {
  countStatuses,
  isOver,
  onlySerial,
  RESULT_STATUSES,
  RUN_KINDS,
  type RunOptions,
  type RunSummary,
  type RunView,
  STEPS,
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
  'The steps and findings of this run are no longer kept, because it is past the limit of the history.';

export const runOptionsSchema: z.ZodMiniType<RunOptions> = z.partial(
  z.object({
    dryRun: z.boolean(),
    prune: z.boolean(),
    takeOver: z.boolean(),
    reboot: z.boolean(),
    strict: z.boolean(),
    method: z.enum(['auto', 'store']),
    withoutRoot: z.boolean(),
    concurrency: z.number(),
    run: z.string(),
  }),
);

export const kindSchema = z.enum(RUN_KINDS);
const step = z.enum(STEPS);
const count = z.number();
const resultSchema = z.object({
  position: count,
  serial: z.string(),
  name: z.nullable(z.string()),
  model: z.string(),
  release: z.string(),
  station: z.string(),
  place: z.nullable(z.string()),
  status: z.enum(RESULT_STATUSES),
  step: z.nullable(step),
  steps: z.array(z.object({ step, atMs: count })),
  push: z.optional(z.object({ bytes: count, percent: count, bytesPerSecond: count })),
  changes: z.optional(z.object({ added: count, changed: count, removed: count })),
  method: z.optional(z.enum(['store', 'live'])),
  restart: z.optional(z.object({ of: z.enum(['android', 'wifi', 'nothing']), why: z.string() })),
  applied: z.optional(z.object({ done: count, total: count })),
  driftCount: count,
  findings: findingsSchema,
  warnings: z.array(z.string()),
  warningDetails: z.optional(z.array(warningSchema)),
  error: z.optional(failureSchema),
  durationMs: count,
});

/** The first two releases gave their warnings no codes. */
function toResult(json: string): TabletResult {
  const { warningDetails, ...result } = parseColumn(resultSchema, json, 'RunTablet.result');
  const uncoded = result.warnings.map((message) => ({ code: 'unknown', message }));
  return { ...result, warningDetails: warningDetails ?? uncoded };
}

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
    kind: kindSchema.parse(row.kind),
    actor: row.actor,
    options: parseColumn(runOptionsSchema, row.options, 'Run.options'),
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

export interface ListedRun extends RunSummary {
  /** Why tablets failed, for those that have an error of their own. */
  failures?: { code: ErrorCode; count: number }[];
}

export function countFailures(failed: Pick<RunTabletRow, 'result'>[]): ListedRun['failures'] {
  const counts = new Map<ErrorCode, number>();
  for (const { error } of failed.map(({ result }) => toResult(result)))
    if (error) counts.set(error.code, (counts.get(error.code) ?? 0) + 1);
  return [...counts].map(([code, tablets]) => ({ code, count: tablets }));
}

export function toView(row: RunRow, tablets: RunTabletRow[]): RunView {
  const summary = toSummary(row, tablets);
  const devices = tablets
    .map(({ result }) => toResult(result))
    .map((result): TabletResult =>
      summary.status === 'running' || isOver(result)
        ? result
        : { ...result, status: 'failed', step: null, error: INTERRUPTED },
    );
  const previewId = summary.options.dryRun ? row.id : undefined;
  return { ...summary, previewId, warnings: row.detailSize === null ? [SHORTENED] : [], devices };
}
