// What is stored about a tablet, and how its columns are read.
import { createHash } from 'node:crypto';
import * as z from 'zod/mini';
import type { RequestRecord } from '../adb/request-log.js';
import { CAP_SOURCES, type NetworkCap } from '../android/network-cap.js';
import { failureSchema } from '../common/error-schemas.js';
import type { ErrorCode } from '../common/errors.js';
import { parseColumn } from '../database/json-column.js';
import type { TabletRow } from '../database/rows.js';
import { driftCount, type Finding, FINDING_KINDS } from '../wifi/finding.js';
import { normaliseGroups } from '../wifi/rules.js';
import type { Ssid } from '../wifi/ssid.js';
import { type Holdings, holdingsFromManaged } from './state/holdings.js';
import {
  DRIFT_CAUSES,
  LIFECYCLES,
  type Standing,
  STATUSES,
  type TabletState,
} from './state/tablet-state.js';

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
export const LONG_COLUMNS = {
  findings: true,
  managed: true,
  lifted: true,
  holdings: true,
  joins: true,
  proofs: true,
  failedRun: true,
  restarts: true,
} as const;

type ShortRow = Omit<TabletRow, keyof typeof LONG_COLUMNS>;

/** What is stored about a tablet besides its state and its long lists. */
export interface TabletDescription extends Omit<ShortRow, keyof Standing | 'groups' | 'cap'> {
  groups: string[];
  cap: NetworkCap | null;
}

export type TabletSummary = TabletDescription & Standing;

export interface TabletRecord extends TabletDescription {
  /** When `watch` lately restarted it, in milliseconds since 1970. */
  restarts: number[];
  joins: Joins | null;
}

/** What can be stored about a tablet directly. Its state changes only through events. */
export interface TabletFacts {
  name?: string | null;
  note?: string;
  groups?: string[];
  withoutRoot?: boolean;
  findings?: readonly Finding[];
  checkedAt?: Date;
  restarts?: number[];
  joins?: Joins;
  failedRun?: FailedRun;
  cap?: NetworkCap | null;
  wifiMac?: string;
  battery?: number;
  root?: string;
}

/** zod takes longer over a list of thousands than the rest of a run takes over the tablet. */
function recordOf<Value>(
  isValue: (value: unknown) => boolean,
): z.ZodMiniType<Partial<Record<Ssid, Value>>> {
  return z.custom<Partial<Record<Ssid, Value>>>(
    (record: unknown) =>
      typeof record === 'object' && record !== null && Object.values(record).every(isValue),
  );
}

const isText = (value: unknown): boolean => typeof value === 'string';
export const hashesSchema = recordOf<string>(isText);
const hashListsSchema = recordOf<string[]>((list) => Array.isArray(list) && list.every(isText));

const holdingsSchema = z.object({
  has: hashesSchema,
  mayHave: hashListsSchema,
  leftBehind: hashListsSchema,
  isKnown: z.boolean(),
  storeFormat: z.optional(z.enum(['conf', 'xml'])),
});

const radioSchema = z.object({
  airplane: z.boolean(),
  wifi: z.enum(['on', 'off', 'despite-airplane']),
  airplaneStopsWifi: z.boolean(),
  scanAlways: z.boolean(),
  switchMoved: z.optional(z.boolean()),
});

// A list of the fleet reads this for every tablet that is being written, and `z.array` is slow.
const ssidListSchema = z.custom<Ssid[]>(
  (list) => Array.isArray(list) && list.every((ssid) => typeof ssid === 'string'),
);

const unfinishedSchema = z.object({
  runId: z.string(),
  radio: z.nullable(radioSchema),
  backupId: z.optional(z.string()),
  touched: z.optional(ssidListSchema),
});

export const findingsSchema: z.ZodMiniType<Finding[]> = z.array(
  z.object({
    kind: z.enum(FINDING_KINDS),
    drift: z.boolean(),
    ssid: z.optional(z.string()),
    fields: z.optional(z.array(z.string())),
    listed: z.optional(z.boolean()),
    wanted: z.string(),
    found: z.string(),
  }),
);

const joinsSchema = z.object({
  lookedAt: z.number(),
  networks: recordOf<Evidence>((value) => isText((value as Partial<Evidence> | null)?.mark)),
});
const capSchema = z.object({ limit: z.number(), source: z.enum(CAP_SOURCES) });
const groupsSchema = z.array(z.string());
const restartsSchema = z.array(z.number());
const wordsSchema = z.object({
  lifecycle: z.enum(LIFECYCLES),
  status: z.enum(STATUSES),
  driftCause: z.nullable(z.enum(DRIFT_CAUSES)),
});

function parseOptional<T>(schema: z.ZodMiniType<T>, json: string | null, name: string): T | null {
  return json === null ? null : parseColumn(schema, json, `Tablet.${name}`);
}

export function toSummary(row: ShortRow): TabletSummary {
  return {
    ...row,
    ...toStanding(row),
    // Earlier releases stored the invisible characters of a name too.
    groups: normaliseGroups(parseColumn(groupsSchema, row.groups, 'Tablet.groups')),
    cap: parseOptional(capSchema, row.cap, 'cap'),
  };
}

export function toRecord(row: Omit<TabletRow, 'findings' | 'failedRun'>): TabletRecord {
  return {
    ...toSummary(row),
    restarts: parseOptional(restartsSchema, row.restarts, 'restarts') ?? [],
    joins: toJoins(row.joins),
  };
}

export function toJoins(json: string | null): Joins | null {
  return parseOptional(joinsSchema, json, 'joins');
}

/** A tablet has evidence of every network that it holds, and has tried only a few of them. */
export function withProofOnly({ lookedAt, networks }: Joins): Joins {
  const proven = Object.entries(networks).filter(([, evidence]) => evidence?.proof);
  return { lookedAt, networks: Object.fromEntries(proven) };
}

export function toState(
  row: ShortRow & Pick<TabletRow, 'managed' | 'lifted' | 'holdings'>,
): TabletState {
  return {
    ...toStanding(row),
    managed: parseColumn(hashesSchema, row.managed, 'Tablet.managed'),
    lifted: parseOptional(hashesSchema, row.lifted, 'lifted') ?? {},
    holdings: toHoldings(row),
  };
}

export function toHoldings({
  holdings,
  managed,
}: Pick<TabletRow, 'holdings' | 'managed'>): Holdings {
  return (
    parseOptional(holdingsSchema, holdings, 'holdings') ??
    holdingsFromManaged(parseColumn(hashesSchema, managed, 'Tablet.managed'))
  );
}

function toStanding(row: ShortRow): Standing {
  const { unsupportedCount, enrolledAt, syncedDigest, outOfDateSince } = row;
  return {
    ...wordsSchema.parse(row),
    unsupportedCount,
    enrolledAt,
    syncedDigest,
    outOfDateSince,
    error: parseOptional(failureSchema, row.error, 'error'),
    unfinished: parseOptional(unfinishedSchema, row.unfinished, 'unfinished'),
  };
}

/** A state and the one before it. A `Standing` leaves the long lists alone. */
export interface StateChange {
  before: Standing & Partial<TabletState>;
  after: Standing & Partial<TabletState>;
}

const STATE_FIELDS = Object.keys({
  lifecycle: true,
  status: true,
  error: true,
  driftCause: true,
  unsupportedCount: true,
  enrolledAt: true,
  unfinished: true,
  syncedDigest: true,
  outOfDateSince: true,
  managed: true,
  lifted: true,
  holdings: true,
} satisfies Record<keyof TabletState, true>) as (keyof TabletState)[];

/** Only what differs is written, so that a run leaves alone a date that a change of the catalogue set. */
export function toColumns(facts: TabletFacts, change?: StateChange): Partial<TabletRow> {
  const changed = STATE_FIELDS.filter((name) => change?.before[name] !== change?.after[name]);
  const values = [
    ...Object.entries(facts),
    ...changed.map((name) => [name, change?.after[name]] as const),
  ];
  const isJson = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && !(value instanceof Date);
  const columns: Partial<TabletRow> = Object.fromEntries(
    values.map(([name, value]) => [name, isJson(value) ? JSON.stringify(value) : value]),
  );
  if (facts.findings) columns.driftCount = driftCount(facts.findings);
  if (facts.joins) columns.proofs = JSON.stringify(withProofOnly(facts.joins));
  if (columns.holdings) columns.holdingsHash = hashOfColumn(columns.holdings);
  return columns;
}

export function hashOfColumn(json: string): string {
  return createHash('sha256').update(json).digest('base64url');
}
