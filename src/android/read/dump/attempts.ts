// The attempts to join that Android remembers (WifiMetrics.ConnectionEvent). It forgets them at a
// restart and whenever its metrics are collected, so a missing attempt says nothing.
import { type Ssid, toSsid } from '../../../wifi/ssid.js';
import type { ListedSecurity } from './entry.js';

export type JoinOutcome = 'joined' | 'wrong-password' | 'sign-in-failed' | 'dhcp-failed';

export interface JoinAttempt {
  /** The tablet's own clock, with no year. It only tells one attempt from another. */
  startTime: string;
  /** `undefined` if the attempt says nothing certain about the password. */
  outcome: JoinOutcome | undefined;
}

export interface ConnectionEvent extends JoinAttempt {
  /** An event names only the SSID. It was for an entry that has one of these. */
  securities: readonly ListedSecurity[];
}

interface AuthFailure {
  atMs: number;
  reason: string;
}

const EVENTS = /^mConnectionEvents:\r?$(.*?)(?=^mWifiLogProto|(?![^]))/ms;
const EVENT = /^startTime=([^,\n]*), SSID="(.{0,32}?)", BSSID=([^\n]*)/gms;
const STA_AUTH_FAILURE =
  /^(\d\d-\d\d [\d:.]+) AUTHENTICATION_FAILURE_EVENT reason=\d+:ERROR_AUTH_FAILURE_(\w+)/gm;
const FOR_AN_APP = /connectionNominator=NOMINATOR_(?:SUGGESTION|SPECIFIER|PASSPOINT|CARRIER)\b/;

const OPEN = ['open', 'owe', 'wep'] as const;
const PERSONAL = ['wpa2', 'wpa3', 'wep'] as const;
const BY_NETWORK_TYPE: Partial<Record<string, readonly ListedSecurity[]>> = {
  OPEN,
  OWE: OPEN,
  WPA2: PERSONAL,
  WPA3: PERSONAL,
  EAP: ['eap'],
  PASSPOINT: [],
  WAPI: [],
};
const BY_AUTHENTICATION: Partial<Record<string, readonly ListedSecurity[]>> = {
  1: OPEN,
  2: PERSONAL,
  3: ['eap'],
};
const ANY_SECURITY = [...OPEN, ...PERSONAL, 'eap'] as const;

/** The supplicant never gives up sooner than this, so a quicker failure is a refusal. */
const SHORTEST_TIMEOUT_MS = 5000;
/** This far out, a handshake that loses a frame looks like a wrong password. */
const EDGE_OF_COVERAGE_DBM = -80;
/** The two logs are written by different handlers. */
const LOG_SKEW_MS = 500;

/** The finished attempts for each SSID, oldest first. */
export function parseConnectionEvents(dump: string): Map<Ssid, ConnectionEvent[]> {
  const bySsid = new Map<Ssid, ConnectionEvent[]>();
  const section = EVENTS.exec(dump)?.[1]?.trim();
  if (!section) return bySsid;
  const authFailures = Array.from(
    dump.matchAll(STA_AUTH_FAILURE),
    ([, time = '', reason = '']) => ({
      atMs: toMilliseconds(time),
      reason,
    }),
  );
  for (const [, startTime = '', name = '', details = ''] of section.matchAll(EVENT)) {
    if (details.includes('CURRENTLY OPEN EVENT')) continue;
    const ssid = toSsid(name);
    const outcome = outcomeOf(startTime, details, authFailures);
    const event = { startTime, outcome, securities: securitiesOf(details) };
    bySsid.set(ssid, [...(bySsid.get(ssid) ?? []), event]);
  }
  return bySsid;
}

function securitiesOf(details: string): readonly ListedSecurity[] {
  if (FOR_AN_APP.test(details)) return [];
  return (
    BY_NETWORK_TYPE[/networkType=TYPE_(\w+)/.exec(details)?.[1] ?? ''] ??
    BY_AUTHENTICATION[/mAuthentication=(\d+)/.exec(details)?.[1] ?? ''] ??
    ANY_SECURITY
  );
}

function outcomeOf(
  startTime: string,
  details: string,
  authFailures: readonly AuthFailure[],
): JoinOutcome | undefined {
  if (details.includes('connectionResult=1')) return 'joined';
  if (/(?:level2|connectivityLevel)FailureCode=DHCP/.test(details)) return 'dhcp-failed';
  if (!details.includes('level2FailureCode=AUTHENTICATION_FAILURE')) return undefined;
  if (Number(/signalStrength=(-\d+)/.exec(details)?.[1]) <= EDGE_OF_COVERAGE_DBM) return undefined;

  // From Android 10 the event has the reason. On 8.1 and 9 it is in StaEventList, and before that
  // only the duration tells a refusal from a time-out.
  const durationMs = Number(/durationMillis=(\d+)/.exec(details)?.[1]);
  const endMs = toMilliseconds(startTime) + durationMs;
  const reason =
    /level2FailureReason=AUTH_FAILURE_(\w+)/.exec(details)?.[1] ??
    authFailures.find(({ atMs }) => Math.abs(atMs - endMs) <= LOG_SKEW_MS)?.reason;
  if (reason === 'WRONG_PSWD') return 'wrong-password';
  const wasRefused = reason ? reason === 'EAP_FAILURE' : durationMs < SHORTEST_TIMEOUT_MS;
  return wasRefused ? 'sign-in-failed' : undefined;
}

/** Reads `MM-DD hh:mm:ss.SSS` as a time in a leap year, which has every date. */
function toMilliseconds(time: string): number {
  return Date.parse(`2000-${time.replace(' ', 'T')}Z`);
}
