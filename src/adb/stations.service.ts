import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { type Observable, Subject } from 'rxjs';
import { type Failure, toFailure } from '../common/errors.js';
import { isLoopback } from '../common/loopback.js';
import { repeat } from '../common/poll.js';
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

@Injectable()
export class StationsService implements OnModuleDestroy {
  /** Silent until somebody calls `track`. */
  readonly changes = new Subject<StationScan>();
  private readonly stations: Station[];
  private readonly tracked = new Map<Station, StationScan>();
  private readonly shutdown = new AbortController();
  private isTracking = false;

  constructor(settings: Settings) {
    this.stations = settings.stations.map((address) => new Station(address, settings));
  }

  /** Asks every station now. One that is down does not fail the others. */
  scan(): Promise<StationScan[]> {
    return Promise.all(this.stations.map((station) => this.scanOne(station)));
  }

  /** As `scan`, but answered from memory while the stations are tracked. */
  latest(): Promise<StationScan[]> {
    return Promise.all(
      this.stations.map(async (station) => this.tracked.get(station) ?? this.scanOne(station)),
    );
  }

  async health(): Promise<StationView[]> {
    return (await this.latest()).map(toStationView);
  }

  /** Follows cables and servers until shutdown, and emits a station whenever it changes. */
  track(): Observable<StationScan> {
    if (!this.isTracking) for (const station of this.stations) void this.keepTracking(station);
    this.isTracking = true;
    return this.changes;
  }

  onModuleDestroy(): void {
    this.shutdown.abort();
    this.changes.complete();
  }

  private async scanOne(station: Station): Promise<StationScan> {
    try {
      return { station, attachments: await station.list(this.shutdown.signal) };
    } catch (error) {
      return { station, attachments: [], failure: toFailure(error) };
    }
  }

  private async keepTracking(station: Station): Promise<void> {
    const { signal } = this.shutdown;
    // adb's tracker carries no USB paths, so it only says when to list again.
    const refresh = async (): Promise<void> => {
      const scan = await this.scanOne(station);
      const before = this.tracked.get(station);
      this.tracked.set(station, scan);
      if (!before || digest(before) !== digest(scan)) this.changes.next(scan);
    };
    await repeat(RETRACK_MS, signal, async () => {
      await refresh();
      await station.track(refresh, signal);
    });
  }
}

function digest({ attachments, failure }: StationScan): string {
  return JSON.stringify([attachments, failure]);
}

export function toStationView({ station, attachments, failure }: StationScan): StationView {
  const { name, host, port } = station.address;
  const exposed = `Station "${name}" is not on loopback, and adb sends Wi-Fi passwords unencrypted. Reach it through an SSH tunnel: ssh -N -L 5038:127.0.0.1:${port} ${host}`;
  return {
    name,
    address: `${host}:${port}`,
    healthy: !failure,
    tablets: attachments.length,
    error: failure ?? null,
    warning: isLoopback(host) ? null : exposed,
  };
}
