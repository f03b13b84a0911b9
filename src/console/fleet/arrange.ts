import type { TabletView } from '../api/types';
import { compareNaturally, dotted } from '../lib/format';
import { stationName } from './device-words';

export interface Shelf {
  title: string;
  devices: TabletView[];
}

/** One shelf for each hub, in the order of the ports, and a last one for what is unplugged. */
export function arrange(
  devices: TabletView[],
  isPresent: (device: TabletView) => boolean,
): Shelf[] {
  const present = devices
    .filter(isPresent)
    .sort(
      (a, b) =>
        Number(b.station === 'local') - Number(a.station === 'local') ||
        compareNaturally(a.station, b.station) ||
        compareNaturally(a.usbPath ?? '', b.usbPath ?? ''),
    );
  const shelves = new Map<string, TabletView[]>();
  for (const device of present) {
    const title = dotted(stationName(device.station), device.hub && `USB hub ${device.hub}`);
    shelves.set(title, [...(shelves.get(title) ?? []), device]);
  }
  const absent = devices.filter((device) => !isPresent(device));
  if (absent.length > 0) shelves.set('Not plugged in', absent);
  return [...shelves].map(([title, members]) => ({ title, devices: members }));
}
