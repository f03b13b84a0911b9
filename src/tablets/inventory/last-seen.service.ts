import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { exhaustMap, type Subscription, switchMap, timer } from 'rxjs';
import { StationsService } from '../../adb/stations.service.js';
import { type FleetEntry, matchFleet, unasked } from '../identity/fleet-entry.js';
import { isSamePort, locationOf } from '../identity/location.js';
import { TabletsRepository } from '../tablets.repository.js';
import { LastSeenRepository } from './last-seen.repository.js';

const SETTLE_MS = 500;
const LOOK_EVERY_MS = 60_000;
const FRESH_MS = 5 * 60_000;

/** Keeps when and where each known tablet was last attached, to within a few minutes. */
@Injectable()
export class LastSeenService implements OnModuleDestroy {
  private readonly following: Subscription;

  constructor(
    private readonly repository: LastSeenRepository,
    private readonly stations: StationsService,
    private readonly tablets: TabletsRepository,
  ) {
    // Stations announce changes only in a process that stays: `serve` and `watch`.
    this.following = stations.changes
      .pipe(
        switchMap(() => timer(SETTLE_MS, LOOK_EVERY_MS)),
        exhaustMap(() => this.look().catch(() => undefined)),
      )
      .subscribe();
  }

  /** It writes only for tablets that have moved, or were last noted some minutes ago. */
  async note(entries: readonly FleetEntry[]): Promise<void> {
    const seenAt = new Date();
    const due = entries.flatMap(({ record, presence }) => {
      if (!record || !presence) return [];
      const isFresh = seenAt.getTime() - Number(record.seenAt) < FRESH_MS;
      if (isFresh && isSamePort(record, presence.attachment)) return [];
      return { record, seen: { seenAt, ...locationOf(presence.attachment) } };
    });
    if (due.length === 0) return;
    await this.repository.saveSightings(due);
    for (const { record, seen } of due) Object.assign(record, seen);
  }

  onModuleDestroy(): void {
    this.following.unsubscribe();
  }

  private async look(): Promise<void> {
    const [scans, records] = await Promise.all([this.stations.latest(), this.tablets.list()]);
    await this.note(matchFleet(records, unasked(scans)));
  }
}
