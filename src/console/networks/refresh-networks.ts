import { refresh } from '../api/cache';

/** A change to the catalogue also starts a network's health afresh, and is logged. */
export function refreshNetworks(): Promise<void> {
  return refresh('networks', 'health', 'activity');
}
