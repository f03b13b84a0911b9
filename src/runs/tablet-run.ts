import type { Station } from '../adb/station.js';
import type { AndroidTablet } from '../android/tablet.js';
import type { Failure } from '../common/errors.js';
import type { Catalogue, WantedSet } from '../networks/catalogue.js';
import type { StateKeeper } from '../tablets/state/state-keeper.js';
import type { TabletFacts, TabletRecord } from '../tablets/tablet-record.js';
import type { Finding } from '../wifi/finding.js';
import type { Ssid } from '../wifi/ssid.js';
import type { ActiveRun } from './active-run.js';
import type { ResultStatus } from './run.types.js';
import type { TabletReport } from './tablet-report.js';

/** One tablet in one run: probed, leased and ready for the job. */
export interface TabletRun {
  run: ActiveRun;
  station: Station;
  tablet: AndroidTablet;
  record: TabletRecord;
  state: StateKeeper;
  catalogue: Catalogue;
  /** The networks that this tablet should hold. */
  wanted: WantedSet;
  report: TabletReport;
  /** Facts such as the battery's charge. They are stored however the job ends, and no step acts on them. */
  observed: TabletFacts;
  /** Throws if the run was cancelled. From then on the job goes to its end, whatever is asked. */
  disableCancel(): void;
}

export interface Outcome {
  status: ResultStatus;
  findings?: Finding[];
  error?: Failure;
  /** The changes that Android confirmed, for the history. */
  changed?: { written: Ssid[]; removed: Ssid[] };
}

/** It may be run again from the start after a brief fault. */
export type TabletJob = (tabletRun: TabletRun) => Promise<Outcome>;
