import type { TabletView } from '../../api/types';
import { compareNaturally } from '../../lib/format';
import { hardwareOf, nameOf, rootWords, stateOf, STATES } from '../tablet-words';

type Value = string | number | null;

/** Each heading, with what it sorts by. */
export const COLUMNS = {
  Tablet: nameOf,
  State: (tablet) => STATES[stateOf(tablet)].label,
  'Out of date since': ({ outOfDate, outOfDateSince }) =>
    outOfDateSince ? Date.parse(outOfDateSince) : outOfDate ? Number.MAX_SAFE_INTEGER : null,
  Lacks: ({ lacksCount }) => lacksCount || null,
  'Last seen': ({ attached, seenAt }) =>
    attached ? Number.MAX_SAFE_INTEGER : seenAt ? Date.parse(seenAt) : 0,
  Model: (tablet) => hardwareOf(tablet) || null,
  Groups: ({ groups }) => groups.join() || null,
  'Wi-Fi MAC': ({ wifiMac }) => (wifiMac ? Number.parseInt(wifiMac.replaceAll(':', ''), 16) : null),
  Battery: ({ battery }) => battery,
  Root: rootWords,
  Note: ({ note }) => note || null,
} satisfies Record<string, (tablet: TabletView) => Value>;

export interface Order {
  by: keyof typeof COLUMNS;
  direction: 'ascending' | 'descending';
}

/** Empty cells come last either way, and equals go by name. */
export function sortTablets(tablets: TabletView[], { by, direction }: Order): TabletView[] {
  const sign = direction === 'ascending' ? 1 : -1;
  const compare = (a: Value, b: Value): number => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === 'number' ? a - Number(b) : compareNaturally(a, String(b)));
  };
  return tablets
    .map((tablet) => ({ tablet, value: COLUMNS[by](tablet), name: nameOf(tablet) }))
    .sort((a, b) => compare(a.value, b.value) || compareNaturally(a.name, b.name))
    .map(({ tablet }) => tablet);
}
