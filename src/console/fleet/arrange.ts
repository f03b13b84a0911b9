import type { DeviceView } from '../api/types';
import { compareNaturally, dotted } from '../lib/format';
import { hardwareOf, type ShownState, stationName } from './device-words';

export interface FleetFilter {
  state: ShownState | null;
  group: string;
  search: string;
}

export interface Shelf {
  title: string;
  devices: DeviceView[];
}

export const NO_FILTER: FleetFilter = { state: null, group: '', search: '' };

export function matches(
  device: DeviceView,
  shownAs: ShownState,
  { state, group, search }: FleetFilter,
): boolean {
  const text = dotted(device.name, device.id, hardwareOf(device), ...device.groups);
  return (
    (!state || shownAs === state) &&
    (!group || device.groups.includes(group)) &&
    text.toLowerCase().includes(search.trim().toLowerCase())
  );
}

/** One shelf for each hub, in the order of the ports, and a last one for what is unplugged. */
export function arrange(
  devices: DeviceView[],
  isPresent: (device: DeviceView) => boolean,
): Shelf[] {
  const present = devices
    .filter(isPresent)
    .sort(
      (a, b) =>
        Number(b.station === 'local') - Number(a.station === 'local') ||
        compareNaturally(a.station, b.station) ||
        compareNaturally(a.usbPath ?? '', b.usbPath ?? ''),
    );
  const shelves = new Map<string, DeviceView[]>();
  for (const device of present) {
    const title = dotted(stationName(device.station), device.hub && `USB hub ${device.hub}`);
    shelves.set(title, [...(shelves.get(title) ?? []), device]);
  }
  const absent = devices.filter((device) => !isPresent(device));
  if (absent.length > 0) shelves.set('Not plugged in', absent);
  return [...shelves].map(([title, members]) => ({ title, devices: members }));
}
