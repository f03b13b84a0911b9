import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { Database } from '../database/database.js';
import { ActivityService } from '../networks/activity.service.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { historyLabel } from './describe-edit.js';
import { LeasesService } from './leases.service.js';
import { StateKeeper } from './state/state-keeper.js';
import type { TabletEvent } from './state/tablet-state.js';
import type { TabletDetail } from './tablet.view.js';
import { TabletsRepository } from './tablets.repository.js';
import { TabletsService } from './tablets.service.js';

const CHANGES = {
  lost: { to: 'lost', describe: (tablet: string) => `Marked tablet "${tablet}" as lost` },
  reinstate: { to: 'active', describe: (tablet: string) => `Reinstated tablet "${tablet}"` },
} as const;

/** Marks tablets as lost, and puts them back in service. Neither needs the tablet. */
@Injectable()
export class LifecycleService {
  constructor(
    private readonly inventory: TabletsService,
    private readonly tablets: TabletsRepository,
    private readonly leases: LeasesService,
    private readonly catalogue: CatalogueService,
    private readonly database: Database,
    private readonly activity: ActivityService,
  ) {}

  markLost(id: string, actor: string): Promise<TabletDetail> {
    return this.change(id, 'lost', actor);
  }

  reinstate(id: string, actor: string): Promise<TabletDetail> {
    return this.change(id, 'reinstate', actor);
  }

  private async change(
    id: string,
    action: keyof typeof CHANGES,
    actor: string,
  ): Promise<TabletDetail> {
    const { id: serial } = await this.inventory.get(id);
    const lease = await this.leases.acquire(serial, new AbortController().signal);
    try {
      if ((await this.tablets.list({ serial })).length === 0)
        throw new WifleetError('NOT_FOUND', `Nothing is stored about "${id}" yet. Audit it first.`);
      const { record, state } = await this.tablets.get(serial);
      const { to, describe } = CHANGES[action];
      // Losing a tablet a second time must not expose the passwords that were changed since.
      if (state.lifecycle !== to) {
        const summary = describe(historyLabel(serial, record.name));
        const event: TabletEvent =
          action === 'lost' ? await this.lostEvent() : { type: 'reinstated' };
        await new StateKeeper(this.database, this.tablets, serial, state).save(event, (tx) =>
          this.activity.record({ actor, action, summary }, tx),
        );
      }
    } finally {
      await lease.release();
    }
    return this.inventory.get(serial);
  }

  private async lostEvent(): Promise<TabletEvent> {
    const catalogue = await this.catalogue.current();
    const hashes = catalogue.sorted.map(
      (network) => [network.ssid, catalogue.passwordHash(network)] as const,
    );
    return { type: 'lost', present: Object.fromEntries(hashes) };
  }
}
