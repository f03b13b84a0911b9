import type { StationView } from '../../adb/stations.service.js';
import { withCure } from './cures.js';
import { warn } from './output.js';

/** Says which stations are down, and which are reached unencrypted. */
export function warnOfStations(stations: readonly StationView[]): void {
  for (const { error, warning } of stations) {
    if (error) warn(withCure(error));
    if (warning) warn(warning);
  }
}
