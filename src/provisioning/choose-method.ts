import type { Method, Restart } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';
import type { Plan } from './plan.js';

export interface Choice {
  method: Extract<Method, 'store'>;
  /** Absent when there is nothing to do. */
  restart?: Restart;
}

export function chooseMethod(tabletRun: TabletRun, plan: Plan): Choice {
  const method = 'store';
  if (plan.work === 'none') return { method };
  if (plan.work === 'finish') {
    return { method, restart: { of: 'nothing', why: 'An interrupted run only has to be closed.' } };
  }
  return {
    method,
    restart: storeRestart(tabletRun, 'This Android reads its store only when it starts.'),
  };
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
