import { expect } from '@jest/globals';
import type { RunOptions } from '../../src/runs/run.types.js';
import { Fleet } from '../support/fleet.js';
import { flats, namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';
import type { TabletOptions, VirtualTablet } from '../virtual-tablet/index.js';

export interface Swept extends TabletOptions {
  run?: RunOptions;
  proxy?: string;
}

/** Both methods and both kinds of store. Side files and radio states give the most steps to be cut at. */
export const SWEPT: Swept[] = [
  { api: 25, proxy: 'proxy.example.edu:3128' },
  { api: 23, wifi: false },
  { api: 29, storeVersion: 1 },
  { api: 33, airplane: true, run: { method: 'store' } },
  { api: 35 },
  { api: 31, root: 'none', run: { withoutRoot: true } },
];

/**
 * The requests that a cut always interrupts. The one that verifies has its answer before it ends,
 * and without root that is the fifth.
 */
export const requestsBeforeVerifying = ({ root }: Swept) => (root === 'none' ? 4 : 5);

export async function newSweep({ run, proxy = '', ...options }: Swept) {
  const fleet = await Fleet.create({ networks: flats(3).map((flat) => ({ ...flat, proxy })) });
  const model = await fleet.add(options);
  expect((await fleet.provision(run)).status).toBe('provisioned');
  model.unplug();
  return { fleet, options, requests: model.requests.length };
}

/** What Android would load from the file, as told by a second tablet that boots with it. */
async function expectOldOrNew(fleet: Fleet, tablet: VirtualTablet, isLive: boolean) {
  const witness = await fleet.add({ api: tablet.api, store: tablet.readStore(), state: 'device' });
  witness.unplug();
  if (!isLive) expect([['Home'], THREE_FLATS_AND_HOME]).toContainEqual(namesOn(witness));
  expect(witness.holds('Home', 'my own network')).toBe(true);
  const there = flats(3).filter(({ ssid }) => namesOn(witness).includes(ssid));
  expect(there.filter(({ ssid, password }) => !witness.holds(ssid, password))).toEqual([]);
}

export async function expectFinishedByNextRun(
  fleet: Fleet,
  { api = 25, run, proxy }: Swept,
  tablets: VirtualTablet[],
  found: VirtualTablet['radio'],
) {
  for (const tablet of tablets) {
    await expectOldOrNew(fleet, tablet, api >= 30 && run?.method !== 'store');
    Object.assign(tablet.faults, { onRequest: undefined, afterRequest: undefined });
    tablet.plug();
  }

  const { devices } = await fleet.run('provision', { ...run, concurrency: 6 });

  expect(devices.map(({ status, error }) => error ?? status)).toEqual(
    tablets.map(() => 'provisioned'),
  );
  const proxies = (tablet: VirtualTablet) =>
    tablet.loaded.filter((network) => network.proxy).length;
  for (const tablet of tablets) {
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect(proxies(tablet)).toBe(proxy ? 3 : 0);
    expect(tablet.radio).toEqual(found);
    expect(tablet.strayFiles()).toEqual([]);
    await until(async () => (await tablet.processCount()) === 0, 20_000);
  }
  if (run?.withoutRoot) return;
  // The backup of the tablet as it was must have survived the interruption too.
  const byFirstBackup = new Map<string, string[]>();
  for (const { serial } of tablets) {
    const { runId } = (await fleet.services.backups.list(serial)).at(-1);
    byFirstBackup.set(runId, [...(byFirstBackup.get(runId) ?? []), serial]);
  }
  for (const [runId, devices] of byFirstBackup)
    await fleet.run('rollback', { run: runId, devices, concurrency: 6 });
  for (const tablet of tablets) expect(namesOn(tablet)).toEqual(['Home']);
}
