import { refresh } from '../api/cache';
import { createStore } from '../lib/store';

/** Counts the changes to the catalogue that the service announces, for what no query holds. */
export const networkChanges = createStore(0);

/** A change to the catalogue also starts a network's health afresh, and is logged. */
export function refreshNetworks(): Promise<void> {
  return refresh('networks', 'health', 'activity');
}
