import { type ReactNode, useEffect } from 'react';
import { createStore, useStore } from '../lib/store';
import { PlanDialog, type PlanRequest } from './plan-dialog';

const requested = createStore<PlanRequest | undefined>(undefined);
const close = (): void => requested.set(undefined);

/** The plan keeps the tablets that it was opened for, whatever is plugged in meanwhile. */
export function openPlan(request: PlanRequest): void {
  requested.set(request);
}

/** The shell shows the plan, so that it outlives the tile or button that opened it. */
export function OpenPlan(): ReactNode {
  const request = useStore(requested);
  useEffect(() => close, []);
  return request && <PlanDialog {...request} onClose={close} />;
}
