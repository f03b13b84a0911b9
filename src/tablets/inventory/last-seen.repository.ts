import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { TabletRow } from '../../database/rows.js';

interface Sighting {
  record: Pick<TabletRow, 'serial' | 'updatedAt'>;
  seen: Partial<Pick<TabletRow, 'seenAt' | 'host' | 'usbPath' | 'station' | 'address'>>;
}

@Injectable()
export class LastSeenRepository {
  constructor(private readonly database: Database) {}

  /** A sighting is no change to a tablet, so `updatedAt` stays. One that has changed since is skipped. */
  saveSightings(sightings: Sighting[]): Promise<void> {
    return this.database.transaction(async ({ tablet }) => {
      for (const { record, seen } of sightings) {
        const { serial, updatedAt } = record;
        await tablet.updateMany({ where: { serial, updatedAt }, data: { ...seen, updatedAt } });
      }
    });
  }
}
