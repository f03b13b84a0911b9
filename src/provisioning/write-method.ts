import type { Inspection } from '../drift/drift.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';

/** A way to make a tablet hold the wanted networks. It backs up first, and verifies afterwards. */
export interface WriteMethod {
  write(tabletRun: TabletRun, inspection: Inspection): Promise<Outcome>;
}
