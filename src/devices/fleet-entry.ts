import { isPlaceholderSerial } from '../android/build-info.js';
import { WifleetError } from '../common/errors.js';
import type { Presence } from './presence.service.js';
import type { TabletSummary } from './tablet-record.js';

/** A tablet that is known, attached, or both. */
export interface FleetEntry {
  /** Its serial, or where it is plugged in while that is all we know. */
  id: string;
  record?: TabletSummary;
  presence?: Presence;
}

export function matchFleet(records: TabletSummary[], presences: Presence[]): FleetEntry[] {
  const entries: FleetEntry[] = records.map((record) => ({ id: record.serial, record }));
  const byReportedSerial = new Map<string, FleetEntry[]>();
  for (const entry of entries) {
    const serial = entry.record?.reportedSerial ?? '';
    byReportedSerial.set(serial, [...(byReportedSerial.get(serial) ?? []), entry]);
  }
  const ids = new Set(entries.map(({ id }) => id));
  for (const presence of presences) {
    const { attachment } = presence;
    const serial = presence.build?.serial ?? attachment.address;
    const namesakes = byReportedSerial.get(serial) ?? [];
    const isShared =
      attachment.sharesAddress || isPlaceholderSerial(serial) || namesakes.length > 1;
    // Without root, tablets that share a serial can only be told by the port they were last on.
    const isOnLastPort = ({ record }: FleetEntry): boolean =>
      record?.station === attachment.station &&
      record.address === attachment.address &&
      record.usbPath === attachment.usbPath;
    const known = namesakes
      .filter((entry) => !entry.presence && (!isShared || isOnLastPort(entry)))
      .sort((a, b) => Number(b.record?.updatedAt) - Number(a.record?.updatedAt))[0];
    if (known) {
      known.presence = presence;
      continue;
    }
    const id = isShared || ids.has(serial) ? attachment.place : serial;
    ids.add(id);
    entries.push({ id, presence });
  }
  return entries;
}

/** An ID is a serial, a name, an adb address or a USB path. */
export function findEntry(entries: readonly FleetEntry[], id: string): FleetEntry | undefined {
  const ways: ((entry: FleetEntry) => boolean)[] = [
    (entry) => entry.id === id,
    ({ record }) => record?.name?.toLowerCase() === id.toLowerCase(),
    ({ presence }) => {
      const { address, place, usbPath } = presence?.attachment ?? {};
      return [address, place, usbPath && `usb:${usbPath}`].includes(id);
    },
  ];
  const matches = ways.map((way) => entries.filter(way)).find((found) => found.length > 0) ?? [];
  if (matches.length <= 1) return matches[0];
  const ids = matches.map((entry) => entry.id).join(', ');
  throw new WifleetError('CONFLICT', `"${id}" fits ${matches.length} tablets. Use one of: ${ids}.`);
}

export function unknownTablet(id: string): WifleetError {
  return new WifleetError(
    'NOT_FOUND',
    `No tablet has the serial, address or name "${id}". "wifleet devices" lists them.`,
  );
}
