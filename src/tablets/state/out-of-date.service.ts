import { Injectable } from '@nestjs/common';
import { createPacer } from '../../common/pacing.js';
import type { Catalogue } from '../../networks/catalogue.js';
import { CatalogueService } from '../../networks/catalogue.service.js';
import type { StateChange, TabletSummary } from '../tablet-record.js';
import { TabletsRepository } from '../tablets.repository.js';
import { nextStanding } from './tablet-state.js';

/** The change of state to store with a tablet's new groups. */
export function regrouping(
  before: TabletSummary,
  groups: readonly string[],
  catalogue: Catalogue,
): StateChange {
  const from = catalogue.wantedFor(before.groups).digest;
  const to = catalogue.wantedFor(groups).digest;
  return {
    before,
    after: nextStanding(before, { type: 'wanted-changed', from, to, at: new Date() }),
  };
}

/** Tells every tablet's state of each change to the catalogue. */
@Injectable()
export class OutOfDateService {
  constructor(
    private readonly tablets: TabletsRepository,
    catalogue: CatalogueService,
  ) {
    catalogue.afterChange((before, after) => this.noteChange(before, after));
  }

  private async noteChange(earlier: Catalogue, later: Catalogue): Promise<void> {
    const at = new Date();
    const pace = createPacer();
    const changes = new Map<string, StateChange>();
    for (const before of await this.tablets.list()) {
      for (const catalogue of [earlier, later]) await catalogue.prepareFor(before.groups);
      const from = earlier.wantedFor(before.groups).digest;
      const to = later.wantedFor(before.groups).digest;
      const after = nextStanding(before, { type: 'wanted-changed', from, to, at });
      if (after !== before) changes.set(before.serial, { before, after });
      await pace();
    }
    await this.tablets.updateStates(changes);
  }
}
