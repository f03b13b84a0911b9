import type { Station } from '../adb/station.js';
import type { AndroidTablet } from '../android/tablet.js';
import type { Failure } from '../common/errors.js';
import type { TabletRecord } from '../tablets/tablet-record.js';
import type { TabletUpdate } from '../tablets/tablets.repository.js';
import type { Catalogue } from '../networks/catalogue.js';
import type { Finding } from '../wifi/finding.js';
import type { ActiveRun } from './active-run.js';
import type { ResultStatus } from './run.types.js';
import type { TabletReport } from './tablet-report.js';

/** One tablet in one run: probed, leased and ready for the job. */
export interface TabletRun {
  run: ActiveRun;
  station: Station;
  tablet: AndroidTablet;
  record: TabletRecord;
  catalogue: Catalogue;
  report: TabletReport;
  /** Add to it what should be stored about the tablet, even if the job fails by the tablet's fault. */
  learnt: TabletUpdate;
  /** Throws if the run was cancelled. From then on the job goes to its end, whatever is asked. */
  commit(): void;
}

export interface Outcome {
  status: ResultStatus;
  findings?: Finding[];
  error?: Failure;
  /** What to store about the tablet. */
  update?: TabletUpdate;
}

/** It may be run again from the start after a brief fault. */
export type TabletJob = (tabletRun: TabletRun) => Promise<Outcome>;
