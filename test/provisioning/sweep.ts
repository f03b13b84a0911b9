import { expect } from '@jest/globals';
import type { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';
import type { TabletOptions, VirtualTablet } from '../virtual-tablet/index.js';

/** Both kinds of store; the sidecar and the radio states give the most steps to be cut at. */
export const SWEPT: TabletOptions[] = [
  { api: 25 },
  { api: 23, wifi: false },
  { api: 29, storeVersion: 1 },
  { api: 33, airplane: true },
];

/** Verification adds more, as many as Android is slow, so a tablet may finish before its cut. */
export const REQUESTS_UP_TO_RENAME = 5;

export async function countRequests(fleet: Fleet, options: TabletOptions) {
  const tablet = await fleet.add(options);
  expect((await fleet.provision()).status).toBe('provisioned');
  tablet.unplug();
  return tablet.requests.length;
}

/** What Android would load from the file, as told by a second tablet that boots with it. */
export async function expectWholeStore(fleet: Fleet, tablet: VirtualTablet) {
  const witness = await fleet.add({ api: tablet.api, store: tablet.readStore(), state: 'device' });
  witness.unplug();
  expect([['Home'], THREE_FLATS_AND_HOME]).toContainEqual(namesOn(witness));
}

export async function expectFinishedByNextRun(
  fleet: Fleet,
  tablets: VirtualTablet[],
  found: VirtualTablet['radio'],
) {
  for (const tablet of tablets) {
    await expectWholeStore(fleet, tablet);
    Object.assign(tablet.faults, { onRequest: undefined, afterRequest: undefined });
    tablet.plug();
  }

  const { devices } = await fleet.run('provision');

  expect(devices.map(({ status, error }) => error ?? status)).toEqual(
    tablets.map(() => 'provisioned'),
  );
  for (const tablet of tablets) {
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(tablet.radio).toEqual(found);
    expect(tablet.strayFiles()).toEqual([]);
    await until(async () => (await tablet.processCount()) === 0, 20_000);
  }
  // The backup of the tablet as it was must have survived the interruption too.
  await fleet.run('rollback');
  for (const tablet of tablets) expect(namesOn(tablet)).toEqual(['Home']);
}
