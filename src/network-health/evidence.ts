// Updates the evidence that one tablet gives about one network's password, after each reading.
import type { JoinAttempt, JoinOutcome } from '../android/read/dump/attempts.js';
import type { Evidence, JoinVerdict } from '../tablets/tablet-record.js';

export interface Sighting {
  /** Stands for the password, identity and security in the catalogue. */
  mark: string;
  /** The tablet's entry has the catalogue's password, identity and security. */
  isRight: boolean;
  /** This run has just written the entry, which clears Android's flags. */
  isRewritten: boolean;
  /** wifleet has written this entry before. Release 0.1.0 did so without clearing Android's flags. */
  isManaged: boolean;
  /** The password cannot be read: there is no root, or the tablet encrypts it. */
  isPasswordUnseen: boolean;
  isCurrent: boolean;
  everConnected: boolean | undefined;
  disabledReason: string | undefined;
  wasRefusedLately: boolean;
  /** Up to Android 7.1 a permanent verdict is in another file than the password, and can outlive it. */
  verdictMayBeOld: boolean;
  hasNoInternet: boolean;
  /** Oldest first. */
  attempts: readonly JoinAttempt[];
}

export interface Times {
  now: number;
  /** When the tablet was read before, or 0. */
  lastLook: number;
}

/** What a join or a refusal showed, and the earliest time at which it can have happened. */
interface Result {
  verdict: JoinVerdict;
  reason: string | null;
  after: number;
  unseen?: boolean;
}

export const WRONG_PASSWORD = 'the password was refused';
const SIGN_IN_FAILED = 'signing in failed, as with a wrong password or certificate';
const NO_ADDRESS = 'the password was accepted, but the network gave no address (DHCP)';
const NO_INTERNET = 'the password was accepted, but the network has no internet';

const BY_OUTCOME: Record<JoinOutcome, Omit<Result, 'after'>> = {
  joined: { verdict: 'joined', reason: null },
  'wrong-password': { verdict: 'refused', reason: WRONG_PASSWORD },
  'sign-in-failed': { verdict: 'refused', reason: SIGN_IN_FAILED },
  'dhcp-failed': { verdict: 'dhcp-failed', reason: NO_ADDRESS },
};
const WITHOUT_INTERNET = { verdict: 'no-internet', reason: NO_INTERNET } as const;
/** Android's other reasons say nothing certain. It gives AUTHENTICATION_FAILURE for time-outs too. */
const BY_REASON: [RegExp, Omit<Result, 'after'>][] = [
  [/WRONG_PASSWORD/, BY_OUTCOME['wrong-password']],
  [/DHCP/, BY_OUTCOME['dhcp-failed']],
  [/NO_INTERNET|DNS/, WITHOUT_INTERNET],
];

export function nextEvidence(
  earlier: Evidence | undefined,
  seen: Sighting,
  times: Times,
): Evidence {
  const { mark } = seen;
  // A dump that is cut off has no attempts, and must not make the old ones count again later.
  const attempt = seen.attempts.at(-1)?.startTime ?? earlier?.attempt;
  const known: Evidence =
    earlier?.mark === mark
      ? earlier
      : { mark, doubted: seen.isManaged || earlier !== undefined, attempt: earlier && attempt };
  if (!seen.isRight) return { mark, proof: known.proof, doubted: true, attempt };

  // Flags that may date from another password stay doubted until they are seen cleared.
  const hasFlags = seen.everConnected === true || seen.verdictMayBeOld;
  const doubted = known.doubted === true && hasFlags && !seen.isRewritten;
  const result = newResult({ ...known, doubted }, seen, {
    ...times,
    lastLook: earlier ? times.lastLook : 0,
  });
  // Whatever was refused has been replaced, and may never have been the catalogue's password.
  const isRetry = seen.isRewritten && known.proof?.verdict === 'refused' && known.proof.unseen;
  const standing = isRetry ? undefined : known.proof;
  const proof = result
    ? toProof(standing, { ...result, unseen: seen.isPasswordUnseen || undefined }, times.now)
    : standing;
  const hasJoined = proof !== undefined && proof.verdict !== 'refused';
  return {
    mark,
    proof,
    attempt,
    retried: ((isRetry === true || known.retried) && !hasJoined) || undefined,
    doubted: doubted || undefined,
    everConnected: (!doubted && seen.everConnected) || undefined,
  };
}

/** What has happened since the last reading, if anything. */
function newResult(known: Evidence, seen: Sighting, { now, lastLook }: Times): Result | undefined {
  const joined = seen.hasNoInternet ? WITHOUT_INTERNET : BY_OUTCOME.joined;
  // Just after a live change it may still be connected by the old password.
  if (seen.isCurrent && seen.everConnected !== false) return { ...joined, after: now };

  const lastCounted = seen.attempts.findLastIndex(({ startTime }) => startTime === known.attempt);
  const outcome = seen.attempts.slice(lastCounted + 1).findLast((one) => one.outcome)?.outcome;
  const flagged = known.doubted && seen.verdictMayBeOld ? undefined : verdictFromFlags(seen);
  if (flagged) {
    return outcome || flagged.verdict !== known.proof?.verdict
      ? { ...flagged, after: lastLook }
      : undefined;
  }
  if (outcome) return { ...(outcome === 'joined' ? joined : BY_OUTCOME[outcome]), after: lastLook };
  if (seen.everConnected !== true || known.doubted) return undefined;
  if (!known.everConnected) return { ...joined, after: lastLook };
  const hasLostInternet = seen.hasNoInternet && known.proof?.verdict === 'joined';
  return hasLostInternet ? { ...joined, after: known.proof?.after ?? 0 } : undefined;
}

function verdictFromFlags(seen: Sighting): Omit<Result, 'after'> | undefined {
  const byReason = BY_REASON.find(([pattern]) => pattern.test(seen.disabledReason ?? ''))?.[1];
  return byReason ?? (seen.wasRefusedLately ? BY_OUTCOME['sign-in-failed'] : undefined);
}

function toProof(proof: Evidence['proof'], result: Result, now: number): Evidence['proof'] {
  const hadJoined = proof !== undefined && (proof.verdict !== 'refused' || proof.joinedBefore);
  return {
    ...result,
    joinedBefore: (result.verdict === 'refused' && hadJoined) || undefined,
    before: now,
    firstSeenAt: proof?.verdict === result.verdict ? proof.firstSeenAt : now,
  };
}
