import { Injectable } from '@nestjs/common';
import { takeSnapshot } from '../android/read/snapshot.js';
import { Settings } from '../common/settings.js';
import { sourceFromStore } from '../formats/store-source.js';
import { type ImportOptions, ImportService } from '../networks/import/import.service.js';
import type { ImportReport } from '../networks/import/report.js';
import { reach } from './reach.js';
import { type Target, TargetsService } from './targets.service.js';

/** Imports the networks of a tablet that was set up by hand. It only reads the tablet. */
@Injectable()
export class AdoptionService {
  constructor(
    private readonly settings: Settings,
    private readonly targets: TargetsService,
    private readonly imports: ImportService,
  ) {}

  async importFrom(
    id: string,
    options: Omit<ImportOptions, 'name'>,
    actor: string,
  ): Promise<ImportReport> {
    const { targets } = await this.targets.resolve({ devices: [id] });
    const tablet = await reach(targets[0] as Target, this.settings.deadlines);
    const { store } = await takeSnapshot(tablet);
    const networks = store ? await tablet.networksIn(store) : [];
    const source = await sourceFromStore(networks, tablet.store.format);
    return this.imports.importSource(
      source,
      { ...options, name: `tablet ${id}`, isFromTablet: true },
      actor,
    );
  }
}
