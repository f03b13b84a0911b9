import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import type { Plan } from './plan.js';

/** A way to make a tablet hold the wanted networks. It verifies, and with root backs up first. */
export interface WriteMethod {
  write(tabletRun: TabletRun, plan: Plan): Promise<Outcome>;
  /** Tidies up after an interrupted run whose changes Android has all loaded. */
  finish(tabletRun: TabletRun, plan: Plan): Promise<void>;
}
