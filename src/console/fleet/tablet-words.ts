import {
  CircleCheck,
  CircleDashed,
  CirclePlus,
  CircleX,
  ClockAlert,
  GitCompareArrows,
  LoaderCircle,
  MapPinOff,
  Plug,
} from 'lucide-react';
import type { DriftCause, TabletState, TabletView, TabletProgress } from '../api/types';
import { dotted, number, plural } from '../lib/format';
import { isOver } from '../running/progress';
import { NEEDS_TAP, resultLook, RETIRED } from '../running/run-words';
import type { Look } from '../ui/badge';

export type ShownState = TabletState | 'needs-tap' | 'busy' | 'retired' | 'lost';

export const STATES: Record<ShownState, Look & { meaning: string }> = {
  'in-sync': {
    label: 'In sync',
    icon: CircleCheck,
    tone: 'good',
    meaning: 'It held your networks when it was last checked.',
  },
  'out-of-date': {
    label: 'Out of date',
    icon: ClockAlert,
    tone: 'warn',
    meaning: 'Your networks have changed since it got them. Provision it to catch up.',
  },
  drifted: {
    label: 'Drifted',
    icon: GitCompareArrows,
    tone: 'drift',
    meaning: 'What it holds differs from your networks. Provision it to repair that.',
  },
  failed: {
    label: 'Failed',
    icon: CircleX,
    tone: 'bad',
    meaning: 'It could not be read or changed.',
  },
  'needs-tap': {
    ...NEEDS_TAP,
    meaning: 'A prompt on its screen is waiting for an answer.',
  },
  unconfirmed: {
    label: 'Unconfirmed',
    icon: CircleDashed,
    tone: 'warn',
    meaning:
      'Android has not yet confirmed its networks. Let it start up, then provision it again.',
  },
  new: {
    label: 'New',
    icon: CirclePlus,
    tone: 'info',
    meaning: 'It is waiting to be provisioned.',
  },
  busy: {
    label: 'In progress',
    icon: LoaderCircle,
    tone: 'info',
    meaning: 'A run is changing it now.',
  },
  retired: {
    ...RETIRED,
    meaning: 'Your networks were taken off it. It gets none until you reinstate it.',
  },
  lost: {
    label: 'Lost',
    icon: MapPinOff,
    tone: 'bad',
    meaning:
      'Every password that it may hold is exposed until you change it. It is not written if it turns up.',
  },
};

/** These kinds of drift are not simply cured by provisioning. The label is for a tile. */
export const DRIFT_CAUSES: Record<DriftCause, { label: string; meaning: string }> = {
  'refused-password': {
    label: 'A network turned it away',
    meaning:
      'A network refused its password. If that network has a new one, correct it in your list. Either way, provisioning the tablet makes it try again.',
  },
  'other-password': {
    label: 'Joined with another password',
    meaning:
      'It has joined a network with a password that is not in your list, so yours may be the old one. Provision it only once you know that yours is right.',
  },
  'rolled-back': {
    label: 'Rolled back',
    meaning:
      'It was rolled back on purpose. Leave it so, or provision it to give it your networks again.',
  },
  'own-networks': {
    label: 'Has networks of its own',
    meaning:
      'It holds your networks, and a strict audit found others too. To keep those, audit it the ordinary way.',
  },
};

/** What the Fleet page counts and filters by. */
export const COUNTS = {
  ...STATES,
  drifted: { ...STATES.drifted, meaning: 'It is not as it should be. Its page says what to do.' },
  'bring-in': {
    label: 'To bring in',
    icon: Plug,
    tone: 'warn',
    meaning: 'It is not plugged in, and needs provisioning.',
  },
} satisfies Record<string, Look & { meaning: string }>;
export type Count = keyof typeof COUNTS;

/** While a tablet is being written it is stored as unconfirmed, which is no cause for concern yet. */
export function stateOf(
  { needsTap, state, lifecycle }: TabletView,
  activity?: TabletProgress,
): ShownState {
  if (lifecycle !== 'active') return lifecycle;
  if (state === 'unconfirmed' && activity) return 'busy';
  return needsTap ? 'needs-tap' : state;
}

/** A run's step or result stands in for the state, but does not hide a waiting prompt, or that it is out of service. */
export function lookOf(tablet: TabletView, activity?: TabletProgress): Look {
  return activity && (!isOver(activity) || (!tablet.needsTap && tablet.lifecycle === 'active'))
    ? resultLook(activity)
    : STATES[stateOf(tablet)];
}

/** The choice is remembered, but counts for nothing once the tablet has root. */
export function isWithoutRoot({ withoutRoot, root }: TabletView): boolean {
  return withoutRoot && (root ?? 'none') === 'none';
}

export function rootWords({ root }: TabletView): string | null {
  return root && (root === 'none' ? 'No' : 'Yes');
}

export function nameOf({ name, serial, address, id }: TabletView): string {
  // An id that is only a place, such as "local/HA1B@1-1.2", reads badly.
  return name ?? (id.includes('/') ? (serial ?? address) : id);
}

/** What the state alone does not say. */
export function remarksOn(tablet: TabletView): string[] {
  const { state, driftCause, driftCount, unsupportedCount, lifecycle, bringIn } = tablet;
  if (lifecycle !== 'active') return [];
  const drift = driftCause ? DRIFT_CAUSES[driftCause].label : plural(driftCount, 'difference');
  return [
    state === 'drifted' && drift,
    unsupportedCount > 0 && `Cannot hold ${plural(unsupportedCount, 'network')}`,
    bringIn && state !== 'new' && lacksWords(tablet),
  ].filter((remark) => remark !== false);
}

function lacksWords({ lacks, lacksCount, lacksKnown }: TabletView): string | false {
  if (!lacksKnown) return 'What it lacks is not known';
  const others = lacksCount > 1 ? ` and ${number(lacksCount - 1)} more` : '';
  return lacksCount > 0 && `Lacks “${lacks[0] ?? ''}”${others}`;
}

export function hardwareOf({ model, release }: TabletView): string {
  return dotted(model, release && `Android ${release}`);
}

export function stationName(name: string): string {
  return name === 'local' ? 'This computer' : `Station ${name}`;
}
