import fs from 'node:fs';
import { posix } from 'node:path';
import type { Config } from '../options.js';
import type { Sandbox } from '../shell/sandbox.js';
import { attempt, BSSID, findAccessPoint, type Outcome } from './air.js';
import { permits, READ, SEARCH, WIFI } from './disk.js';
import { enabled, type Entry, type Status } from './entry.js';
import type { WifiStore } from './wifi-store.js';

export interface ConnectionEvent {
  entry: Entry;
  outcome: Outcome;
  time: Date;
}

/** The status after Android has tried for as long as it will. */
function judge(entry: Entry, outcome: Outcome, api: number): Status {
  // Android 5.1 and 6 count an association when they decide to try (WifiAutoJoinController).
  const status = { ...entry.status, associations: entry.status.associations + Number(api < 24) };
  if (outcome === 'timeout' && api < 24) return status;
  const temporary = (reason: string): Status => ({
    ...status,
    disabled: 'temporary',
    reason,
    failures: 5,
  });
  if (outcome === 'wrong-password' && api >= 27 && !status.everConnected)
    return { ...status, disabled: 'permanent', reason: 'BY_WRONG_PASSWORD', failures: 1 };
  if (outcome === 'dhcp') return temporary('DHCP_FAILURE');
  if (outcome === 'wrong-password' || outcome === 'eap-failure' || outcome === 'timeout')
    return temporary('AUTHENTICATION_FAILURE');
  const joined = { ...enabled(status), everConnected: true, associations: status.associations + 1 };
  if (outcome === 'joined') return { ...joined, validated: true, noInternetReports: 0 };
  const offline = { ...joined, validated: false, noInternetReports: status.noInternetReports + 1 };
  return api < 28
    ? offline
    : { ...offline, disabled: 'temporary', reason: 'NO_INTERNET_TEMPORARY', failures: 1 };
}

/** Tries the saved networks that are in range, as if the tablet were carried past each. */
export class Joins {
  /** WifiMetrics' log, which lasts until the framework restarts. */
  events: ConnectionEvent[] = [];
  current?: Entry;
  private clock = Date.now();

  constructor(
    private readonly config: Config,
    private readonly sandbox: Sandbox,
    private readonly store: WifiStore,
  ) {}

  /** Out of range, it asks about an access point that suits the entry. */
  wouldJoin(entry: Entry): boolean {
    const point = findAccessPoint(this.config.inRange, entry.network) ?? {};
    const outcome = attempt(entry, point, this.config.api, this.readCa(entry));
    return outcome === 'joined' || outcome === 'internet';
  }

  roam(entries = this.store.listed): void {
    const { api, inRange } = this.config;
    if (Object.keys(inRange).length === 0) return;
    for (const entry of entries) {
      const point = findAccessPoint(inRange, entry.network);
      const outcome = point ? attempt(entry, point, api, this.readCa(entry)) : 'unseen';
      if (outcome === 'unseen') continue;
      this.events.push({ entry, outcome, time: this.nextTime() });
      this.store.recordJoin(entry, judge(entry, outcome, api), point?.bssid ?? BSSID);
      if (outcome === 'joined') this.current = entry;
    }
  }

  /** Android makes one attempt at a time, so no two overlap. */
  private nextTime(): Date {
    return new Date((this.clock += 60_000));
  }

  /** Minutes pass, which ends every temporary verdict. */
  forgive(): void {
    this.current = undefined;
    for (const entry of this.store.listed) {
      if (entry.status.disabled === 'temporary')
        this.store.recordJoin(entry, enabled(entry.status));
    }
  }

  /** The supplicant runs as `wifi`, and its policy lets it read one kind of label. */
  readCa({ enterprise }: Entry): string | undefined {
    const path = enterprise?.caFile ?? '';
    const host = (of: string) => this.sandbox.hostPath(of);
    if (!path.startsWith('/data/') || !fs.statSync(host(path), { throwIfNoEntry: false })?.isFile())
      return undefined;
    const { disk } = this.sandbox;
    const type =
      this.config.api >= 28 && !this.config.upgraded ? 'wpa_data_file' : 'wifi_data_file';
    for (let folder = posix.dirname(path); folder !== '/'; folder = posix.dirname(folder)) {
      if (!permits(disk.attributes(host(folder)), WIFI, SEARCH)) return undefined;
    }
    const file = disk.attributes(host(path));
    const readable = permits(file, WIFI, READ) && file.label === `u:object_r:${type}:s0`;
    return readable ? fs.readFileSync(host(path), 'utf8') : undefined;
  }
}
