import type { Attachment } from '../../adb/attachment.js';

/** Where a tablet is, or was last seen. */
export type Location = Pick<Attachment, 'host' | 'station' | 'address' | 'usbPath'>;
type StationOfHost = Pick<Location, 'host' | 'station'>;

export const NOWHERE: Location = { host: null, station: '', address: '', usbPath: null };

export function locationOf({ host, station, address, usbPath }: Location): Location {
  return { host, station, address, usbPath };
}

/** Hosts that share a database each have a station `local`. Where none is named, there is one. */
export function isSameStation(one: StationOfHost, other: StationOfHost): boolean {
  const hostsDiffer = one.host !== null && other.host !== null && one.host !== other.host;
  return one.station === other.station && !hostsDiffer;
}

export function isSamePort(one: Location, other: Location): boolean {
  return (
    isSameStation(one, other) && one.address === other.address && one.usbPath === other.usbPath
  );
}
