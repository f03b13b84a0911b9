import type { StoredFailedRun, StoredRequest } from '../failed-runs.repository.js';
import { indented } from './lines.js';

/** A failed run holds only wifleet's own words and numbers, so all of it can be shown. */
export function describeFailedRun(run: StoredFailedRun | undefined): string[] {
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

export function describeRequest({ kind, durationMs, exitCodes, error }: StoredRequest): string {
  const exits = Object.entries(exitCodes).map(([name, code]) => `${name}=${code}`);
  return [`${kind}, ${Math.round(durationMs)} ms`, exits.join(' '), error]
    .filter(Boolean)
    .join(', ');
}
