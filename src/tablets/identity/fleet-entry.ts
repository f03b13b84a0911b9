import type { StationScan } from '../../adb/stations.service.js';
import { isPlaceholderSerial } from '../../android/read/build-info.js';
import { WifleetError } from '../../common/errors.js';
import { isSamePort } from './location.js';
import { nameKey } from '../names.js';
import { needsHardwareId, type Presence } from './presence.js';
import type { TabletSummary } from '../tablet-record.js';

/** A tablet that is known, attached, or both. */
export interface FleetEntry {
  /** Its serial, or where it is plugged in while that is all we know. */
  id: string;
  record?: TabletSummary;
  presence?: Presence;
}

/** Imported from a spreadsheet, and not yet met in a run. */
export function isUnprobed({ model, api }: Pick<TabletSummary, 'model' | 'api'>): boolean {
  return model === '' && api === 0;
}

/** On USB the address is the serial, so most devices can be matched without being asked anything. */
export function unasked(scans: readonly StationScan[]): Presence[] {
  return scans.flatMap(({ station, attachments }) =>
    attachments.map((attachment) => ({ station, attachment })),
  );
}

export function matchFleet(records: TabletSummary[], presences: Presence[]): FleetEntry[] {
  const entries: FleetEntry[] = records.map((record) => ({ id: record.serial, record }));
  const byReportedSerial = new Map<string, FleetEntry[]>();
  const imported = new Map<string, FleetEntry[]>();
  for (const entry of entries as Required<FleetEntry>[]) {
    const serial = entry.record.reportedSerial;
    byReportedSerial.set(serial, [...(byReportedSerial.get(serial) ?? []), entry]);
    if (isUnprobed(entry.record)) imported.set(nameKey(serial), [entry]);
  }
  const ids = new Set(entries.map(({ id }) => id));
  for (const presence of presences) {
    const { attachment, hardwareId } = presence;
    const serial = presence.build?.serial ?? attachment.address;
    const namesakes = byReportedSerial.get(serial) ?? imported.get(nameKey(serial)) ?? [];
    const isShared =
      attachment.sharesAddress || isPlaceholderSerial(serial) || namesakes.length > 1;
    // Where adb names the port, tablets that share a serial are told by it, which takes no root.
    const fits = (record: TabletSummary): boolean =>
      needsHardwareId(presence, namesakes.length)
        ? !!hardwareId && record.hardwareId === hardwareId
        : !isShared || isSamePort(record, attachment);
    const known = namesakes
      .filter(({ record, presence: taken }) => !taken && record && fits(record))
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

/** What the admin calls each attached tablet, as far as that can be told without asking it. */
export function namesOfAttached(
  records: TabletSummary[],
  presences: Presence[],
): Map<Presence, string> {
  const entries = matchFleet(records, presences);
  return new Map(
    entries.flatMap(({ presence, record }) =>
      presence && record?.name ? [[presence, record.name]] : [],
    ),
  );
}

/** An ID is a serial, a name, an adb address or a USB path. */
export function findEntry(entries: readonly FleetEntry[], id: string): FleetEntry | undefined {
  const ways: ((entry: FleetEntry) => boolean)[] = [
    (entry) => entry.id === id,
    ({ record }) => !!record?.name && nameKey(record.name) === nameKey(id),
    ({ presence }) => {
      const { address, otherAddresses = [], place, usbPath } = presence?.attachment ?? {};
      return [address, ...otherAddresses, place, usbPath && `usb:${usbPath}`].includes(id);
    },
    (entry) => nameKey(entry.id) === nameKey(id),
  ];
  const matches = ways.map((way) => entries.filter(way)).find((found) => found.length > 0) ?? [];
  if (matches.length <= 1) return matches[0];
  const ids = matches.map((entry) => entry.id).join(', ');
  throw new WifleetError('CONFLICT', `"${id}" fits ${matches.length} tablets. Use one of: ${ids}.`);
}

export function unknownTablet(id: string): WifleetError {
  return new WifleetError('NOT_FOUND', `No tablet has the serial, address or name "${id}".`, {
    cure: { code: 'list-tablets' },
  });
}
