import type { TabletView } from '../api/types';
import { compareNaturally, dotted } from '../lib/format';
import { stationName } from './tablet-words';

export interface Shelf {
  title: string;
  tablets: TabletView[];
}

/** One shelf for each hub, in the order of the ports, and a last one for what is unplugged. */
export function arrange(
  tablets: TabletView[],
  isPresent: (tablet: TabletView) => boolean,
): Shelf[] {
  const present = tablets
    .filter(isPresent)
    .sort(
      (a, b) =>
        Number(b.station === 'local') - Number(a.station === 'local') ||
        compareNaturally(a.station, b.station) ||
        compareNaturally(a.usbPath ?? '', b.usbPath ?? ''),
    );
  const shelves = new Map<string, TabletView[]>();
  for (const tablet of present) {
    const title = dotted(stationName(tablet.station), tablet.hub && `USB hub ${tablet.hub}`);
    shelves.set(title, [...(shelves.get(title) ?? []), tablet]);
  }
  const absent = tablets.filter((tablet) => !isPresent(tablet));
  if (absent.length > 0) shelves.set('Not plugged in', absent);
  return [...shelves].map(([title, members]) => ({ title, tablets: members }));
}
