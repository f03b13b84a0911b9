import { Injectable } from '@nestjs/common';
import { inBatches } from '../common/batches.js';
import { createPacer } from '../common/pacing.js';
import { Database } from '../database/database.js';
import type { Catalogue } from '../networks/catalogue.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import type { TabletSummary } from './tablet-record.js';
import { TabletsRepository } from './tablets.repository.js';

/** Whether a tablet lacks a change to the networks that Android last confirmed. */
export function isOutOfDate(
  { syncedDigest, groups }: Pick<TabletSummary, 'syncedDigest' | 'groups'>,
  catalogue: Catalogue,
): boolean {
  return !!syncedDigest && syncedDigest !== catalogue.wantedFor(groups).digest;
}

/** The `outOfDateSince` to store with a tablet's new groups; `undefined` leaves it as it is. */
export function dateOfRegrouping(
  record: TabletSummary,
  groups: string[],
  catalogue: Catalogue,
): Date | undefined {
  const fallsBehind =
    !isOutOfDate(record, catalogue) && isOutOfDate({ ...record, groups }, catalogue);
  return fallsBehind ? new Date() : undefined;
}

/**
 * Dates the change of the catalogue that puts a tablet behind; later ones leave that date alone.
 * The date means something only while the tablet is behind, so nobody has to clear it.
 */
@Injectable()
export class OutOfDateService {
  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
    catalogue: CatalogueService,
  ) {
    catalogue.afterChange((before, after) => this.date(before, after));
  }

  private async date(before: Catalogue, after: Catalogue): Promise<void> {
    const data = { outOfDateSince: new Date() };
    const pace = createPacer();
    const fallen: string[] = [];
    for (const record of await this.tablets.list()) {
      if (!record.syncedDigest) continue;
      for (const catalogue of [before, after]) await catalogue.prepareFor(record.groups);
      if (!isOutOfDate(record, before) && isOutOfDate(record, after)) fallen.push(record.serial);
      await pace();
    }
    await inBatches(fallen, (serials) =>
      this.database.client.tablet.updateMany({ where: { serial: { in: serials } }, data }),
    );
  }
}
