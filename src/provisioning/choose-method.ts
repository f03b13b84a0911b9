import type { Snapshot } from '../android/read/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { whyOnlyAudited } from '../audit/warnings.js';
import type { Method, Restart } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { type LiveChanges, liveChanges } from './live/live-changes.js';
import type { Plan } from './plan.js';
import { shellMayNotAdd } from './refusals.js';

export interface Choice {
  method: Method;
  /** Absent when there is nothing to do. */
  restart?: Restart;
  /** Without root, the live method goes ahead despite these. */
  shortfalls?: LiveChanges['shortfalls'];
}

/** Each change takes Android up to half a second, and beyond this a restart is as quick. */
const MOST_LIVE_CHANGES = 50;
const NO_RESTART: Restart = { of: 'nothing', why: 'Android makes the changes itself.' };

export function allowedMethods(tablet: AndroidTablet, { offer }: Snapshot): Method[] {
  if (whyOnlyAudited(tablet)) return [];
  return [...(tablet.root ? ['store' as const] : []), ...(offer ? ['live' as const] : [])];
}

export function chooseMethod(tabletRun: TabletRun, plan: Plan): Choice {
  const { tablet, record } = tabletRun;
  const { offer } = plan.snapshot;
  if (plan.work === 'finish') {
    const why = 'An interrupted run only has to be closed.';
    return { method: record.unfinished?.radio ? 'store' : 'live', restart: { of: 'nothing', why } };
  }
  if (!tablet.root) {
    if (plan.work === 'none') return { method: 'live' };
    if (!offer) throw shellMayNotAdd(tablet);
    return {
      method: 'live',
      restart: NO_RESTART,
      shortfalls: liveChanges(tablet, plan, offer).shortfalls,
    };
  }
  const obstacle = whyNotLive(tabletRun, plan);
  const method = obstacle ? 'store' : 'live';
  if (plan.work === 'none') return { method };
  return { method, restart: obstacle ? storeRestart(tabletRun, obstacle) : NO_RESTART };
}

function whyNotLive({ tablet, record, run }: TabletRun, plan: Plan): string | undefined {
  const { method, reboot } = run.order.options;
  const { offer, loaded } = plan.snapshot;
  const count = plan.edit.put.length + plan.edit.remove.length;
  if (method === 'store' || reboot) return 'Replacing the store was asked for.';
  if (record.unfinished?.radio || (offer && !loaded))
    return 'An interrupted run has to be finished.';
  if (!offer) return 'This Android cannot change a network while it runs.';
  // Putting a backup back restarts Android too, and only the store method is held back for that.
  if (plan.limits && record.error?.code === 'VERIFICATION_FAILED')
    return 'The last change was not confirmed.';
  if (plan.findings.some(({ kind }) => kind === 'permissions'))
    return "The store's owner, mode or label has to be repaired.";
  if (count > MOST_LIVE_CHANGES)
    return `There are ${count} changes, and only up to ${MOST_LIVE_CHANGES} are made without a restart.`;
  const [shortfall] = liveChanges(tablet, plan, offer).shortfalls;
  return (
    shortfall &&
    `"${shortfall.ssid}" involves ${shortfall.text}, which Android cannot handle while it runs.`
  );
}

function storeRestart({ tablet, run }: TabletRun, why: string): Restart {
  if (tablet.inRecovery)
    return { of: 'nothing', why: 'It is in recovery, so Android is not running.' };
  if (run.order.options.reboot) {
    const pin = tablet.probe.build.wholeDiskEncrypted
      ? ' If it has a start-up PIN, it will stop there.'
      : '';
    return { of: 'android', why: `A full reboot was asked for.${pin}` };
  }
  if (!tablet.store.owner.needsRadio) return { of: 'android', why };
  return { of: 'wifi', why: 'Up to Android 7.1 the store is read when Wi-Fi starts.' };
}
