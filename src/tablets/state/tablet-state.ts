// The one owner of a tablet's state. Everything that happens to a tablet is an event, and these pure
// functions say what follows from it.
import type { RadioState } from '../../android/read/radio.js';
import type { ErrorCode, Failure } from '../../common/errors.js';
import type { Finding, FindingKind } from '../../wifi/finding.js';
import type { Ssid } from '../../wifi/ssid.js';
import {
  afterLook,
  ANY_PASSWORD,
  asOutdated,
  assumingPresent,
  duringWrite,
  entriesOf,
  type Hashes,
  type Holdings,
  type SeenPasswords,
} from './holdings.js';

export const LIFECYCLES = ['active', 'retired', 'lost'] as const;
export const STATUSES = ['new', 'in-sync', 'drifted', 'unconfirmed', 'failed'] as const;
export const DRIFT_CAUSES = [
  'refused-password',
  'other-password',
  'rolled-back',
  'own-networks',
] as const;

export type Lifecycle = (typeof LIFECYCLES)[number];
/** What the last run that looked at a tablet concluded. */
export type TabletStatus = (typeof STATUSES)[number];
/** Why a tablet has drifted, where provisioning it is not simply the cure. */
export type DriftCause = (typeof DRIFT_CAUSES)[number];
/** `new`: never provisioned. `out-of-date`: its networks have changed since Android confirmed them. */
export type ShownState = TabletStatus | 'out-of-date';

/** The journal of a write. It is stored before the tablet is touched, so that any later run can finish. */
export interface Unfinished {
  runId: string;
  /** The switches to come back to; `null` when the write stopped nothing. */
  radio: RadioState | null;
  /** The last store that Android accepted, once a new one may have been written. */
  backupId?: string;
  /** The networks that may have been written or removed. */
  touched?: Ssid[];
}

/** The part of the state that is short enough to read for a whole fleet. */
export interface Standing {
  lifecycle: Lifecycle;
  status: TabletStatus;
  error: Failure | null;
  driftCause: DriftCause | null;
  unsupportedCount: number;
  /** When wifleet first wrote to it, or found that it had nothing to write. */
  enrolledAt: Date | null;
  unfinished: Unfinished | null;
  /** The digest of its wanted networks, when it last held them all. */
  syncedDigest: string | null;
  /** It means something only while the tablet is out of date, so nothing has to clear it. */
  outOfDateSince: Date | null;
}

export interface TabletState extends Standing {
  /** The networks that are wifleet's to remove, each with the last of the catalogue's passwords that it had. */
  managed: Hashes;
  /** The networks that were written again after a refusal, each with that password. */
  lifted: Hashes;
  holdings: Holdings;
}

/** What one look at a tablet showed. */
export interface Reading extends SeenPasswords {
  findings: readonly Finding[];
  wanted: { digest: string; count: number };
  /** The wanted networks that it has with the catalogue's password. */
  inPlace: Hashes;
}

/** What a reading says once the catalogue has taken one of the tablet's passwords. */
type Reassessment = Pick<Reading, 'findings' | 'wanted' | 'inPlace'>;

/** What is taken to be on a tablet, for the passwords that cannot be read there. */
export interface Belief {
  managed: Hashes;
  has: Hashes;
}

export type StandingEvent =
  | { type: 'failed'; error: Failure }
  /** The catalogue changed, or the tablet's groups did. These are digests. */
  | { type: 'wanted-changed'; from: string; to: string; at: Date }
  /** The admin chose to work on it without root. */
  | { type: 'root-waived' };

export type TabletEvent =
  | StandingEvent
  | { type: 'read'; reading: Reading }
  | { type: 'write-started'; runId: string; radio: RadioState | null }
  /** From here on the tablet may change. */
  | { type: 'change-prepared'; change: PreparedChange; at: Date }
  /** The write was given up with nothing changed. `before` is the state at its start. */
  | { type: 'write-abandoned'; before: TabletState; isCleanedUp: boolean }
  /** Nothing of ours is left on the tablet. Recovery cannot put the switches back. */
  | { type: 'cleaned-up'; isRadioRestored: boolean }
  | { type: 'confirmed'; reading: Reading; managed: Hashes; at: Date }
  /** Without root, what Android took of a failed write stays. */
  | { type: 'partly-confirmed'; reading: Reading; managed: Hashes }
  /** A backup is back, after a failed write or because the admin asked. */
  | { type: 'undone'; reading: Reading; managed: Hashes; isOnPurpose: boolean }
  /** `from` is the digest of its wanted networks just before. */
  | { type: 'password-adopted'; reading: Reassessment; from: string }
  | { type: 'database-restored' }
  /** Android has confirmed that none of our networks is left. */
  | { type: 'retired' }
  /** `present` has every password of the catalogue. */
  | { type: 'lost'; present: Hashes }
  | { type: 'reinstated' };

export interface PreparedChange {
  runId: string;
  /** The backup to come back to. */
  backupId: string | undefined;
  touched: Ssid[];
  expected: Belief;
  lifted: Hashes;
}

/** A look cannot tell that a write which failed in these ways would now work. */
const WRITE_FAILURES: ErrorCode[] = [
  'DISK_FULL',
  'LINK_OVER_WIFI',
  'TOO_MANY_NETWORKS',
  'QUIET_FAILED',
  'COMMAND_FAILED',
  'WRITE_EXPIRED',
  'VERIFICATION_FAILED',
  'ROLLBACK_FAILED',
];
const ROOT_FAILURES: ErrorCode[] = ['ROOT_MISSING', 'ROOT_DENIED', 'ROOT_UNANSWERED'];
/** Drift that does not mean that a change has yet to reach the tablet. */
const CAUSES: Partial<Record<FindingKind, DriftCause>> = {
  'joined-with-other-password': 'other-password',
  disabled: 'refused-password',
  unmanaged: 'own-networks',
};
/** It equals no digest. */
const NEVER_SYNCED = 'never';
/** Before a digest from a backup. It can show that a tablet is out of date, but confirms nothing. */
const RESTORED = 'restored:';

export function nextState(state: TabletState, event: TabletEvent): TabletState {
  switch (event.type) {
    case 'read': {
      const next = afterReading(state, event.reading);
      const { error } = state;
      const stillFails = next.status !== 'in-sync' && error && WRITE_FAILURES.includes(error.code);
      return stillFails ? { ...next, status: 'failed', error } : next;
    }
    case 'write-started': {
      const radio = radioToRestore(state, event.radio);
      return { ...state, unfinished: { runId: event.runId, ...state.unfinished, radio } };
    }
    case 'change-prepared':
      return afterPreparing(state, event.change, event.at);
    case 'write-abandoned': {
      const { before, isCleanedUp } = event;
      if (isCleanedUp) return before;
      const { runId = '', radio = null } = state.unfinished ?? {};
      // Until they are cleaned up, the switches may be wrong and the new passwords lie in staging.
      const holdings = { ...before.holdings, mayHave: state.holdings.mayHave };
      return { ...before, holdings, unfinished: { runId, ...before.unfinished, radio } };
    }
    case 'cleaned-up':
      return state.unfinished?.radio && !event.isRadioRestored
        ? state
        : { ...state, unfinished: null };
    case 'confirmed': {
      const enrolled = { ...state, enrolledAt: state.enrolledAt ?? event.at, driftCause: null };
      return afterWrite(enrolled, event.reading, event.managed);
    }
    case 'partly-confirmed':
      return afterWrite(state, event.reading, event.managed);
    case 'undone': {
      const driftCause = event.isOnPurpose ? 'rolled-back' : state.driftCause;
      return afterWrite({ ...state, driftCause }, event.reading, event.managed);
    }
    case 'password-adopted': {
      const next = { ...state, managed: refreshed(state.managed, event.reading.inPlace) };
      const lackedNothingElse =
        state.syncedDigest === event.from && !state.error && !state.unfinished;
      return lackedNothingElse ? afterFindings(next, event.reading) : next;
    }
    case 'database-restored':
      return {
        ...state,
        status: state.status === 'in-sync' ? 'unconfirmed' : state.status,
        syncedDigest: state.syncedDigest && RESTORED + withoutMark(state.syncedDigest),
        // A lost tablet cannot have been written since.
        holdings: state.lifecycle === 'lost' ? state.holdings : asOutdated(state.holdings),
      };
    case 'retired':
      return {
        ...state,
        lifecycle: 'retired',
        status: 'new',
        enrolledAt: null,
        syncedDigest: null,
        lifted: {},
        holdings: { ...state.holdings, leftBehind: {} },
      };
    case 'lost':
      return {
        ...state,
        lifecycle: 'lost',
        holdings: assumingPresent(state.holdings, event.present),
      };
    case 'reinstated':
      return { ...state, lifecycle: 'active' };
    default:
      return nextStanding(state, event);
  }
}

/** The events that need none of a tablet's long lists. */
export function nextStanding<State extends Standing>(state: State, event: StandingEvent): State {
  switch (event.type) {
    case 'failed':
      return { ...state, status: 'failed', error: event.error };
    case 'wanted-changed': {
      const { from, to, at } = event;
      if (from === to || isOutOfDate(state, from)) return state;
      const syncedDigest = state.syncedDigest ?? (state.enrolledAt && NEVER_SYNCED);
      return syncedDigest ? { ...state, syncedDigest, outOfDateSince: at } : state;
    }
    case 'root-waived':
      return state.error && ROOT_FAILURES.includes(state.error.code)
        ? { ...state, status: state.enrolledAt ? 'unconfirmed' : 'new', error: null }
        : state;
  }
}

export function isOutOfDate({ syncedDigest }: Standing, wantedDigest: string): boolean {
  return syncedDigest !== null && withoutMark(syncedDigest) !== wantedDigest;
}

function withoutMark(syncedDigest: string): string {
  return syncedDigest.replace(RESTORED, '');
}

/** The state as the command line and the console show it. */
export function shownState(state: Standing, wantedDigest: string): ShownState {
  if (state.error) return 'failed';
  if (isOutOfDate(state, wantedDigest)) return 'out-of-date';
  if (!state.enrolledAt && state.status === 'drifted') return 'new';
  if (state.unfinished) return state.enrolledAt ? 'unconfirmed' : 'new';
  return state.status;
}

/** The wanted networks for which the tablet has no current password. */
export function lacks({ has }: Holdings, wanted: readonly [Ssid, string][]): Ssid[] {
  return wanted.filter(([ssid, hash]) => has[ssid] !== hash).map(([ssid]) => ssid);
}

/** The switches of an interrupted write win, because what the tablet shows now is our own doing. */
export function radioToRestore(
  { unfinished }: Standing,
  now: RadioState | null,
): RadioState | null {
  const earlier = unfinished?.radio;
  return earlier ? { ...earlier, switchMoved: earlier.wifi !== now?.wifi } : now;
}

export function beliefOf({ managed, holdings }: TabletState): Belief {
  return { managed, has: holdings.has };
}

function afterPreparing(state: TabletState, change: PreparedChange, at: Date): TabletState {
  const { runId, backupId, touched, expected, lifted } = change;
  // A network is ours from the moment that we may have written it.
  const ours = touched.filter((ssid) => ssid in expected.managed || ssid in state.managed);
  const allTouched = [...new Set([...(state.unfinished?.touched ?? []), ...touched])];
  return {
    ...state,
    enrolledAt: state.enrolledAt ?? at,
    unfinished: { radio: null, ...state.unfinished, runId, backupId, touched: allTouched },
    managed: { ...state.managed, ...Object.fromEntries(ours.map((ssid) => [ssid, ANY_PASSWORD])) },
    lifted: { ...state.lifted, ...lifted },
    holdings: duringWrite(state.holdings, touched, expected.has),
  };
}

function afterWrite(state: TabletState, reading: Reading, managed: Hashes): TabletState {
  const next = afterReading({ ...state, managed }, reading);
  // What Android confirmed earlier says nothing of a file that it has yet to load.
  return next.status === 'unconfirmed' ? { ...next, syncedDigest: null } : next;
}

function afterReading(state: TabletState, reading: Reading): TabletState {
  const keepsEarlier = state.unfinished !== null || state.lifecycle === 'lost';
  return {
    ...afterFindings(state, reading),
    managed: refreshed(state.managed, reading.inPlace),
    holdings: afterLook(state.holdings, reading, keepsEarlier),
  };
}

/** However a listed password got onto the tablet, one that is typed in after it is the newer. */
function refreshed(managed: Hashes, inPlace: Hashes): Hashes {
  const newer = entriesOf(inPlace).filter(([ssid, hash]) => (managed[ssid] ?? hash) !== hash);
  return newer.length > 0 ? { ...managed, ...Object.fromEntries(newer) } : managed;
}

function afterFindings(state: TabletState, { findings, wanted }: Reassessment): TabletState {
  const kinds = new Set(findings.filter(({ drift }) => drift).map(({ kind }) => kind));
  const holdsAll = [...kinds].every((kind) => kind in CAUSES);
  // A tablet that was never given anything is not in sync with an empty list.
  const isUntouched = !state.enrolledAt && wanted.count === 0;
  const status = kinds.has('unconfirmed') ? 'unconfirmed' : kinds.size > 0 ? 'drifted' : 'in-sync';
  return {
    ...state,
    status: isUntouched && status === 'in-sync' ? 'new' : status,
    error: null,
    driftCause: status === 'in-sync' ? null : causeOf(state, kinds, holdsAll),
    unsupportedCount: findings.filter(({ kind }) => kind === 'unsupported').length,
    syncedDigest: holdsAll && !isUntouched ? wanted.digest : state.syncedDigest,
  };
}

function causeOf(state: Standing, kinds: Set<FindingKind>, holdsAll: boolean): DriftCause | null {
  if (!holdsAll) return state.driftCause === 'rolled-back' ? 'rolled-back' : null;
  return Object.entries(CAUSES).find(([kind]) => kinds.has(kind as FindingKind))?.[1] ?? null;
}
