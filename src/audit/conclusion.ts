import type { ErrorCode } from '../common/errors.js';
import type { TabletUpdate } from '../tablets/tablets.repository.js';
import type { TabletRun } from '../runs/tablet-run.js';
import type { Finding } from '../wifi/finding.js';

const WRITE_FAILURES: ErrorCode[] = [
  'DISK_FULL',
  'LINK_OVER_WIFI',
  'QUIET_FAILED',
  'COMMAND_FAILED',
  'WRITE_EXPIRED',
  'VERIFICATION_FAILED',
  'ROLLBACK_FAILED',
];

/** What to store about a tablet that has these findings. */
export function conclusion({ record, catalogue }: TabletRun, findings: Finding[]): TabletUpdate {
  // A strict run counts an unmanaged network as drift, but the tablet lacks no change because of it.
  const drift = findings.filter(({ drift, kind }) => drift && kind !== 'unmanaged');
  if (drift.some(({ kind }) => kind === 'unconfirmed')) return { findings, status: 'unconfirmed' };
  const status = findings.some((finding) => finding.drift) ? 'drifted' : 'in-sync';
  const holdsAll = drift.every(({ kind }) => kind === 'disabled');
  const syncedDigest = holdsAll ? catalogue.wantedFor(record.groups).digest : undefined;
  return { findings, status, syncedDigest };
}

/** As `conclusion`, for a run that only looked: it cannot tell that a failed write would now work. */
export function observation(tabletRun: TabletRun, findings: Finding[]): TabletUpdate {
  const update = conclusion(tabletRun, findings);
  const { error } = tabletRun.record;
  const stillFails = update.status !== 'in-sync' && error && WRITE_FAILURES.includes(error.code);
  return stillFails ? { ...update, status: 'failed', error } : update;
}
