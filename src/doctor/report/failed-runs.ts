import type { RequestRecord } from '../../adb/request-log.js';
import { fromColumn } from '../../common/json.js';
import type { Settings } from '../../common/settings.js';
import type { FailedRun, TabletSummary } from '../../tablets/tablet-record.js';
import { TabletsRepository } from '../../tablets/tablets.repository.js';
import { readStored } from '../read-stored.js';
import { indented } from './lines.js';

interface KnownTablets {
  records: TabletSummary[];
  /** By serial. */
  failedRuns: Map<string, FailedRun>;
}

export async function readKnownTablets(settings: Settings): Promise<KnownTablets> {
  const known = await readStored(settings, async ({ database }) => {
    const rows = await database.client.tablet.findMany({
      where: { failedRun: { not: null } },
      select: { serial: true, failedRun: true },
    });
    const failedRuns = new Map(
      rows.map(({ serial, failedRun }) => [serial, fromColumn<FailedRun>(failedRun ?? '')]),
    );
    return { records: await new TabletsRepository(database).list(), failedRuns };
  });
  return known ?? { records: [], failedRuns: new Map() };
}

/** A `FailedRun` holds only wifleet's own words and numbers, so all of it can be shown. */
export function describeFailedRun(run: FailedRun | undefined): string[] {
  if (!run) return ['Last failed run: none is recorded'];
  const events = [
    ...run.steps.map(({ step, atMs }) => ({ atMs, text: `step ${step}` })),
    ...run.requests.map((request) => ({
      atMs: request.atMs,
      text: `  request ${describeRequest(request)}`,
    })),
  ].sort((a, b) => a.atMs - b.atMs);
  return indented(
    `Last failed run: ${run.kind} at ${run.at}, ${run.code}`,
    events.map(({ atMs, text }) => `${String(Math.round(atMs)).padStart(7)} ms  ${text}`),
  );
}

export function describeRequest({ kind, durationMs, exitCodes, error }: RequestRecord): string {
  const exits = Object.entries(exitCodes).map(([name, code]) => `${name}=${code}`);
  return [`${kind}, ${Math.round(durationMs)} ms`, exits.join(' '), error]
    .filter(Boolean)
    .join(', ');
}
