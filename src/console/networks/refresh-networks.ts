import { refresh } from '../api/cache';

/** A change to the catalogue also starts a network's health afresh. */
export function refreshNetworks(): Promise<void> {
  return refresh('networks', 'health');
}
