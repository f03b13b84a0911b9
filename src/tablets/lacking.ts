// How what tablets lack is put to the admin, who wants to know which to fetch first.
import { nameSome, plural } from '../common/text.js';
import type { TabletView } from './tablet.view.js';

/** The one that lacks the most comes first and, among equals, the one that has been behind longest. */
export function inFetchOrder(tablets: readonly TabletView[]): TabletView[] {
  const since = ({ outOfDate, outOfDateSince }: TabletView): number =>
    outOfDateSince ? Date.parse(outOfDateSince) : outOfDate ? 0 : Number.MAX_SAFE_INTEGER;
  return tablets.toSorted((a, b) => b.lacksCount - a.lacksCount || since(a) - since(b));
}

/** Such as `2 networks: "Flat 1", "Flat 2"`. Empty if it is known to lack none. */
export function describeLacks({ lacks, lacksKnown }: TabletView, mostNamed?: number): string {
  const list = `${plural(lacks.length, 'network')}: ${nameSome(lacks, mostNamed)}`;
  if (lacksKnown) return lacks.length > 0 ? list : '';
  return lacks.length > 0 ? `not known; perhaps ${list}` : 'not known';
}
