// The attempts to join that Android has made since it started (WifiMetrics.ConnectionEvent).
import { type Ssid, toSsid } from '../../../wifi/ssid.js';

export interface JoinAttempt {
  /** The tablet's own clock, with no year. It only tells one attempt from another. */
  startTime: string;
  outcome: 'joined' | 'wrong-password' | 'sign-in-failed' | 'dhcp-failed';
}

const SECTION = /^mConnectionEvents:\r?$(.*?)(?=^mWifiLogProto|(?![^]))/ms;
const EVENT = /^startTime=([^,\n]*), SSID="(.{0,32}?)", BSSID=([^\n]*)/gms;

/** For each network, its latest attempt that says something about the password. */
export function parseAttempts(dump: string): Map<Ssid, JoinAttempt> {
  const latest = new Map<Ssid, JoinAttempt>();
  const events = SECTION.exec(dump)?.[1] ?? '';
  for (const [, startTime = '', name = '', details = ''] of events.matchAll(EVENT)) {
    const outcome = outcomeOf(details);
    if (outcome) latest.set(toSsid(name), { startTime, outcome });
  }
  return latest;
}

function outcomeOf(details: string): JoinAttempt['outcome'] | undefined {
  if (details.includes('connectionResult=1')) return 'joined';
  if (/(?:level2|connectivityLevel)FailureCode=DHCP/.test(details)) return 'dhcp-failed';
  if (details.includes('AUTH_FAILURE_WRONG_PSWD')) return 'wrong-password';
  // A time-out is a weak signal, not a refusal.
  const wasRefused =
    details.includes('level2FailureCode=AUTHENTICATION_FAILURE') &&
    !details.includes('AUTH_FAILURE_TIMEOUT');
  return wasRefused ? 'sign-in-failed' : undefined;
}
