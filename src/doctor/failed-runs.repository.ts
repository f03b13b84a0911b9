import * as z from 'zod/mini';
import type { Database } from '../database/database.js';
import { parseColumn } from '../database/json-column.js';

const request = z.object({
  kind: z.string(),
  atMs: z.number(),
  durationMs: z.number(),
  exitCodes: z.record(z.string(), z.number()),
  error: z.optional(z.string()),
});
const failedRun = z.object({
  kind: z.string(),
  at: z.string(),
  code: z.string(),
  steps: z.array(z.object({ step: z.string(), atMs: z.number() })),
  requests: z.array(request),
});

export type StoredRequest = z.infer<typeof request>;
export type StoredFailedRun = z.infer<typeof failedRun>;

/** The last run that failed on each tablet, by serial. */
export async function readFailedRuns({ client }: Database): Promise<Map<string, StoredFailedRun>> {
  const rows = await client.tablet.findMany({
    where: { failedRun: { not: null } },
    select: { serial: true, failedRun: true },
  });
  return new Map(
    rows.map((row) => [
      row.serial,
      parseColumn(failedRun, row.failedRun ?? '', 'Tablet.failedRun'),
    ]),
  );
}
