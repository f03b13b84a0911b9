import type { RequestRecord } from '../adb/request-log.js';
import type { RadioState } from '../android/read/radio.js';
import type { ErrorCode, Failure } from '../common/errors.js';
import { fromColumn } from '../common/json.js';
import type { TabletRow } from '../database/rows.js';
import type { Ssid } from '../wifi/ssid.js';

/** What the last run that looked at a tablet concluded. */
export type TabletStatus = 'new' | 'in-sync' | 'drifted' | 'unconfirmed' | 'failed';

/** For each SSID that wifleet put on a tablet, the mark of its password. */
export type Managed = Partial<Record<Ssid, string>>;

/** Written before a tablet is made quiet, so that any later run can finish the job. */
export interface Unfinished {
  runId: string;
  /** The state to come back to; `null` when the run stopped nothing: it was live, or in recovery. */
  radio: RadioState | null;
  /** The last store that Android accepted, once a new one may have been written. */
  backupId?: string;
}

/** The last run that failed on a tablet, for `doctor --report`. It names no network or tablet. */
export interface FailedRun {
  kind: string;
  at: string;
  code: ErrorCode;
  steps: { step: string; atMs: number }[];
  requests: RequestRecord[];
}

export type JoinVerdict = 'joined' | 'refused' | 'dhcp-failed' | 'no-internet';

/** What one tablet knows of one network. Times are in milliseconds since 1970. */
export interface Evidence {
  /** The password, identity and security that it is about. */
  mark: string;
  /** Android's flags may be left over from another password. */
  doubted?: boolean;
  /** The flag as it was last seen, and the latest attempt, so that each counts once. */
  everConnected?: boolean;
  attempt?: string;
  /** Its unreadable password was refused and then written again, so the next refusal is of ours. */
  retried?: boolean;
  proof?: {
    verdict: JoinVerdict;
    reason: string | null;
    firstSeenAt: number;
    /** The tablet's password could not be read, so somebody may have typed another. */
    unseen?: boolean;
    /** The tablet had joined before it was refused. */
    joinedBefore?: boolean;
    /** Android dates nothing, so all that we know is that it happened between these two. */
    after: number;
    before: number;
  };
}

export interface Joins {
  lookedAt: number;
  networks: Partial<Record<Ssid, Evidence>>;
}

/** Left out of the lists of tablets. */
export type LongColumn = 'findings' | 'managed' | 'lifted' | 'joins' | 'failedRun' | 'restarts';

/** A tablet without its long lists. */
export interface TabletSummary extends Omit<
  TabletRow,
  'groups' | 'status' | 'error' | 'unfinished' | LongColumn
> {
  groups: string[];
  status: TabletStatus;
  error: Failure | null;
  unfinished: Unfinished | null;
}

export interface TabletRecord extends TabletSummary {
  managed: Managed;
  /** The networks whose `disabled` verdict has been lifted, each with the mark of that password. */
  lifted: Managed;
  /** When `watch` lately restarted it, in milliseconds since 1970. */
  restarts: number[];
  joins: Joins | null;
}

export function toSummary(row: Omit<TabletRow, LongColumn>): TabletSummary {
  return {
    ...row,
    groups: fromColumn<string[]>(row.groups),
    status: row.status as TabletStatus,
    error: fromColumn<Failure | null>(row.error ?? 'null'),
    unfinished: fromColumn<Unfinished | null>(row.unfinished ?? 'null'),
  };
}
