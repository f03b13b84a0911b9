import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { type Observable, Subject } from 'rxjs';
import { logDecision } from '../common/debug-log.js';
import { type Failure, toFailure } from '../common/errors.js';
import { isLoopback } from '../common/loopback.js';
import { poll, repeat } from '../common/poll.js';
import { Settings } from '../common/settings.js';
import type { Attachment } from './attachment.js';
import { Station } from './station.js';

export interface StationScan {
  station: Station;
  attachments: Attachment[];
  /** Set when the station is down. */
  failure?: Failure;
}

export interface StationView {
  name: string;
  address: string;
  healthy: boolean;
  tablets: number;
  error: Failure | null;
  warning: string | null;
}

const RETRACK_MS = 1000;
const HANDSHAKE_POLL_MS = 500;

@Injectable()
export class StationsService implements OnModuleDestroy {
  /** Silent until somebody calls `track`. */
  readonly changes = new Subject<StationScan>();
  private readonly stations: Station[];
  private readonly tracked = new Map<Station, StationScan>();
  private readonly shutdown = new AbortController();
  private isTracking = false;

  constructor(private readonly settings: Settings) {
    this.stations = settings.stations.map((address) => new Station(address, settings));
  }

  /**
   * Asks every station now, and gives tablets that are being plugged in a moment to reach their
   * real state. A station that is down does not fail the others.
   */
  scan(): Promise<StationScan[]> {
    return Promise.all(this.stations.map((station) => this.scanAfterHandshakes(station)));
  }

  /** Never waits for a handshake, and is answered from memory while the stations are tracked. */
  latest(): Promise<StationScan[]> {
    return Promise.all(
      this.stations.map(async (station) => this.tracked.get(station) ?? this.scanOne(station)),
    );
  }

  async health(): Promise<StationView[]> {
    return (await this.latest()).map(toStationView);
  }

  /** What tracking has seen so far. */
  trackedScans(): StationScan[] {
    return [...this.tracked.values()];
  }

  /**
   * Follows cables and servers until shutdown, and emits a station whenever it changes. A tablet
   * appears when its handshake is over, or has taken too long.
   */
  track(): Observable<StationScan> {
    if (!this.isTracking) for (const station of this.stations) void this.keepTracking(station);
    this.isTracking = true;
    return this.changes;
  }

  onModuleDestroy(): void {
    this.shutdown.abort();
    this.changes.complete();
  }

  private async scanAfterHandshakes(station: Station): Promise<StationScan> {
    const settledScan = async (): Promise<StationScan | undefined> => {
      const scan = await this.scanOne(station);
      return scan.attachments.some((one) => station.isInHandshake(one)) ? undefined : scan;
    };
    const scan =
      (await poll(this.settings.deadlines.handshake, settledScan)) ?? (await this.scanOne(station));
    logScan(scan);
    return scan;
  }

  private async scanOne(station: Station): Promise<StationScan> {
    try {
      return { station, attachments: await station.listTablets(this.shutdown.signal) };
    } catch (error) {
      return { station, attachments: [], failure: toFailure(error) };
    }
  }

  private async keepTracking(station: Station): Promise<void> {
    const { signal } = this.shutdown;
    let timer: NodeJS.Timeout | undefined;
    const listAgain = async (): Promise<void> => {
      const listed = await this.scanOne(station);
      const attachments = listed.attachments.filter((one) => !station.isInHandshake(one));
      clearTimeout(timer);
      // adb says nothing more of a tablet that stays offline.
      if (attachments.length < listed.attachments.length && !signal.aborted)
        timer = setTimeout(() => void refresh(), HANDSHAKE_POLL_MS).unref();
      const scan = { ...listed, attachments };
      const before = this.tracked.get(station);
      this.tracked.set(station, scan);
      if (before && digest(before) === digest(scan)) return;
      logScan(scan);
      this.changes.next(scan);
    };
    // One listing at a time, so that a slow one never overwrites a newer one.
    let listing = Promise.resolve();
    const refresh = (): Promise<void> => (listing = listing.then(listAgain));
    // adb's tracker carries no USB paths, so it only says when to list again.
    await repeat(RETRACK_MS, signal, async () => {
      await refresh();
      await station.track(refresh, signal);
    });
  }
}

function logScan({ station, attachments, failure }: StationScan): void {
  const tablets = attachments.map(({ place, state, otherAddresses }) =>
    [place, state, ...otherAddresses].join(' '),
  );
  logDecision('attached', { station: station.address.name, tablets, error: failure?.code });
}

function digest({ attachments, failure }: StationScan): string {
  return JSON.stringify([attachments, failure]);
}

export function toStationView({ station, attachments, failure }: StationScan): StationView {
  const { name, host, port } = station.address;
  const exposed = `Station "${name}" is not on loopback, and adb sends Wi-Fi passwords unencrypted. Reach it through an SSH tunnel.`;
  return {
    name,
    address: `${host}:${port}`,
    healthy: !failure,
    tablets: attachments.length,
    error: failure ?? null,
    warning: isLoopback(host) ? null : exposed,
  };
}
