import { type StationScan, StationsService } from '../adb/stations.service.js';
import type { Settings } from '../common/settings.js';
import { matchFleet, namesOfAttached, unasked } from '../tablets/identity/fleet-entry.js';
import type { Presence } from '../tablets/identity/presence.js';
import { explainUnauthorized } from '../tablets/identity/unauthorized.js';
import type { TabletSummary } from '../tablets/tablet-record.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import { checkCertificates } from './certificate-checks.js';
import type { Check } from './check.js';
import { readFailedRuns, type StoredFailedRun } from './failed-runs.repository.js';
import { readStored } from './read-stored.js';
import { checkTabletSettings } from './settings-checks.js';
import { checkStations, checkUsb } from './station-checks.js';
import { checkStorage } from './storage-checks.js';
import { type CheckedTablet, checkTablet } from './tablet-check.js';

export type { Check } from './check.js';

export interface Examination {
  checks: Check[];
  storage: Check[];
  scans: StationScan[];
  /** The report numbers these first, in this order, and then the absent ones. */
  tablets: (CheckedTablet & { failedRun?: StoredFailedRun })[];
  /** Tablets that are not attached, and on which a run has failed. */
  absent: { record: TabletSummary; failedRun: StoredFailedRun }[];
}

export async function diagnose(settings: Settings): Promise<Check[]> {
  return (await examine(settings)).checks;
}

/** Builds its parts by hand, because it has to work when the application cannot start. */
export async function examine(settings: Settings): Promise<Examination> {
  const stations = new StationsService(settings);
  const [storage, scans] = await Promise.all([checkStorage(settings), stations.scan()]);
  const stored = await readStored(settings, ({ database }) =>
    Promise.all([new TabletsRepository(database).list(), readFailedRuns(database)]),
  );
  const [records = [], failedRuns] = stored ?? [];
  const presences = unasked(scans);
  const names = namesOfAttached(records, presences);
  const checkOne = async (presence: Presence, position: number): Promise<CheckedTablet> => {
    const tablet = await presence.station.whenFree(undefined, () =>
      checkTablet(presence, settings, records),
    );
    const unauthorized = explainUnauthorized(presence.attachment, scans, records);
    const check = {
      ...tablet.check,
      ...unauthorized,
      name: names.get(presence),
      number: position + 1,
    };
    return { ...tablet, check, build: tablet.probe?.build, hardwareId: tablet.probe?.hardwareId };
  };
  const [certificates, ...checked] = await Promise.all([
    checkCertificates(settings),
    ...presences.map(checkOne),
  ]);
  const entries = matchFleet(records, checked);
  const tablets = checked.map((tablet) => {
    const serial = entries.find(({ presence }) => presence === tablet)?.record?.serial;
    return { ...tablet, failedRun: failedRuns?.get(serial ?? '') };
  });
  const absent = entries.flatMap(({ record, presence }) => {
    const failedRun = record && !presence && failedRuns?.get(record.serial);
    return failedRun ? [{ record, failedRun }] : [];
  });
  const checks = [
    ...storage,
    ...certificates,
    ...checkStations(scans),
    ...tablets.map(({ check }) => check),
    ...(await checkTabletSettings(tablets, settings.deadlines)),
    ...numberAbsentTablets(absent, tablets.length + 1),
    checkUsb(tablets.length, process.platform),
  ];
  return { checks, storage, scans, tablets, absent };
}

/** The report names no tablet, so this is the only key to the numbers of those that are away. */
function numberAbsentTablets(absent: Examination['absent'], first: number): Check[] {
  if (absent.length === 0) return [];
  const key = absent.map(
    ({ record }, at) => `Tablet ${first + at} is ${record.name ?? record.serial}`,
  );
  const message = `The report also has the last failed run of each of these. ${key.join('; ')}.`;
  return [{ subject: 'not attached', status: 'note', message }];
}
