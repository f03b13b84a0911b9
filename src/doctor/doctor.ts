import { type StationScan, StationsService } from '../adb/stations.service.js';
import type { Settings } from '../common/settings.js';
import { namesOfAttached, unasked } from '../tablets/identity/fleet-entry.js';
import type { Presence } from '../tablets/identity/presence.service.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import { checkCertificates } from './certificate-checks.js';
import type { Check } from './check.js';
import { readStored } from './read-stored.js';
import { checkStations, checkUsb } from './station-checks.js';
import { checkStorage } from './storage-checks.js';
import { type CheckedTablet, checkTablet } from './tablet-check.js';

export type { Check } from './check.js';

export interface Examination {
  checks: Check[];
  storage: Check[];
  scans: StationScan[];
  tablets: CheckedTablet[];
}

export async function diagnose(settings: Settings): Promise<Check[]> {
  return (await examine(settings)).checks;
}

/** Builds its parts by hand, because it has to work when the application cannot start. */
export async function examine(settings: Settings): Promise<Examination> {
  const stations = new StationsService(settings);
  const [storage, scans] = await Promise.all([checkStorage(settings), stations.scan()]);
  const records =
    (await readStored(settings, ({ database }) => new TabletsRepository(database).list())) ?? [];
  const rootless = new Set(records.filter((one) => one.withoutRoot).map(({ serial }) => serial));
  const presences = unasked(scans);
  const names = namesOfAttached(records, presences);
  const checkOne = async (presence: Presence): Promise<CheckedTablet> => {
    const tablet = await presence.station.whenFree(undefined, () =>
      checkTablet(presence, settings, rootless),
    );
    return { ...tablet, check: { ...tablet.check, name: names.get(presence) } };
  };
  const [certificates, ...tablets] = await Promise.all([
    checkCertificates(settings),
    ...presences.map(checkOne),
  ]);
  const checks = [
    ...storage,
    ...certificates,
    ...checkStations(scans),
    ...tablets.map(({ check }) => check),
    checkUsb(tablets.length, process.platform),
  ];
  return { checks, storage, scans, tablets };
}
