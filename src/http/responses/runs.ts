import { z } from 'zod';
import { RESULT_STATUSES, RUN_KINDS, STEPS } from '../../runs/run.types.js';
import { FINDING_KINDS } from '../../wifi/finding.js';
import { count, failure, texts, time, warning } from './common.js';

export const runKind = z.enum(RUN_KINDS).meta({ id: 'RunKind' });
export const method = z.enum(['store', 'live']).meta({ id: 'Method' });

export const finding = z
  .object({
    kind: z.enum(FINDING_KINDS).meta({ id: 'FindingKind' }),
    drift: z.boolean().describe('false when it is only for information'),
    ssid: z.string().optional(),
    fields: texts.optional().describe('For changed: the fields that differ'),
    listed: z.boolean().optional().describe('For unmanaged: in the list, but not for this tablet'),
    wanted: z.string(),
    found: z.string(),
  })
  .meta({ id: 'Finding' });

const step = z.enum(STEPS).meta({ id: 'Step' });

const resultStatus = z.enum(RESULT_STATUSES).meta({ id: 'ResultStatus' });

const countOfEach = Object.fromEntries(
  resultStatus.options.map((status) => [status, count]),
) as Record<z.output<typeof resultStatus>, typeof count>;

const restart = z
  .object({ of: z.enum(['android', 'wifi', 'nothing']), why: z.string() })
  .meta({ id: 'Restart' });

export const tabletProgress = z
  .object({
    position: count,
    serial: z.string().describe('Until the tablet has been probed, its adb address'),
    name: z.string().nullable(),
    model: z.string(),
    release: z.string(),
    station: z.string(),
    place: z.string().nullable().describe("A tablet's place; null when it was not attached"),
    status: resultStatus,
    step: step.nullable(),
    steps: z.array(z.object({ step, atMs: z.number() })),
    push: z.object({ bytes: count, percent: z.number(), bytesPerSecond: z.number() }).optional(),
    changes: z.object({ added: count, changed: count, removed: count }).optional(),
    method: method.optional(),
    restart: restart.optional(),
    applied: z.object({ done: count, total: count }).optional(),
    driftCount: count,
    warnings: texts.describe('The messages of warningDetails'),
    warningDetails: z.array(warning),
    error: failure.optional(),
    durationMs: z.number(),
  })
  .meta({ id: 'TabletProgress' });

const tabletResult = tabletProgress
  .extend({ findings: z.array(finding) })
  .meta({ id: 'TabletResult' });

const runOptions = z
  .object({
    dryRun: z.boolean(),
    prune: z.boolean(),
    takeOver: z.boolean(),
    reboot: z.boolean(),
    strict: z.boolean(),
    method: z.enum(['auto', 'store']),
    withoutRoot: z.boolean(),
    concurrency: count,
    run: z.string(),
  })
  .partial()
  .meta({ id: 'RunOptions' });

export const runSummary = z
  .object({
    id: z.string(),
    kind: runKind,
    actor: z.string(),
    options: runOptions,
    status: z.enum(['running', 'finished', 'cancelled', 'interrupted']),
    cancelRequested: z.boolean(),
    device: z.string().nullable().describe('The serial, when the run has only one tablet'),
    startedAt: time,
    finishedAt: time.nullable(),
    counts: z.object(countOfEach).partial(),
    failures: z
      .array(z.object({ code: failure.shape.code, count }))
      .optional()
      .describe('In a list of runs: how many of the failed tablets had each error'),
  })
  .meta({ id: 'RunSummary' });

export const runView = runSummary
  .extend({
    previewId: z
      .string()
      .optional()
      .describe('For a dry run. Send it with the real request, once this run has finished'),
    warnings: texts,
    devices: z.array(tabletResult),
  })
  .meta({ id: 'RunView' });

export const historyLimitView = z
  .object({
    days: count.nullable().describe('Older runs are deleted. null: never'),
    detailDays: count.nullable().describe('Older runs lose their steps and findings. null: never'),
  })
  .meta({ id: 'HistoryLimit' });

export const trimmedHistory = historyLimitView
  .extend({ deleted: count, shortened: count })
  .meta({ id: 'Trimmed' });
