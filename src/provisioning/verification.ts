import { type Snapshot, takeSnapshot } from '../android/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { hasCode } from '../common/errors.js';
import { poll } from '../common/poll.js';
import { nameSome, plural } from '../common/text.js';
import type { LoadedNetworks } from '../wifi/diff.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import type { BackupContent } from './backups.service.js';
import { permissionFindings } from '../drift/state-findings.js';

/** Says what is wrong with a tablet after a write, if anything is. */
export type Check = (snapshot: Snapshot) => Promise<string | undefined>;

export interface Verification {
  snapshot: Snapshot;
  problem?: string;
}

/** Looks until the check is content, or until Android's list has stopped changing. */
export async function verify(
  tablet: AndroidTablet,
  first: Snapshot | undefined,
  check: Check,
): Promise<Verification> {
  const { deadlines, store, inRecovery } = tablet;
  let snapshot = first ?? (await takeSnapshot(tablet));
  let problem: string | undefined = `${store.owner.name} did not start again`;
  let list = { count: -1, since: 0 };
  let isFresh = true;
  const look = async (): Promise<true | undefined> => {
    if (!isFresh) snapshot = await takeSnapshot(tablet);
    isFresh = false;
    const { loaded } = snapshot;
    if (!loaded && !inRecovery) return undefined;
    problem = await checkSafely(check, snapshot);
    if (!problem || !loaded) return true;
    if (loaded.count !== list.count) list = { count: loaded.count, since: performance.now() };
    const patienceMs = loaded.count === 0 ? deadlines.emptyList : deadlines.settledList;
    return performance.now() - list.since > patienceMs || undefined;
  };
  await poll(deadlines[store.owner.startDeadline], look, tablet.link.signal);
  return { snapshot, problem };
}

async function checkSafely(check: Check, snapshot: Snapshot): Promise<string | undefined> {
  try {
    return await check(snapshot);
  } catch (error) {
    if (!hasCode(error, 'STORE_UNPARSEABLE', 'STORE_BINARY', 'STORE_VERSION')) throw error;
    return 'the store can no longer be read';
  }
}

export function lostNetworks(
  expected: readonly Ssid[],
  loaded: LoadedNetworks | null,
): string | undefined {
  const lost = expected.filter((ssid) => loaded?.has(ssid) === false);
  if (lost.length === 0) return undefined;
  return `Android did not load ${plural(lost.length, 'network')}: ${nameSome(lost.map(ssidLabel))}`;
}

/** The tablet holds what the backup held, and Android lists it. */
export function holdsBackup(tablet: AndroidTablet, backup: BackupContent): Check {
  return async ({ bytes, file, loaded }) => {
    const [wrong] = permissionFindings(tablet.store, file);
    if (wrong) return `the store is ${wrong.found}`;
    const lost = lostNetworks(backup.loaded, loaded);
    if (lost !== undefined || bytes.equals(backup.bytes)) return lost;

    // Android has saved it again in its own way, so compare by meaning.
    const expected = new Set(backup.loaded);
    const wanted = (await tablet.parse(backup.bytes)).networks;
    const held = new Set((await tablet.parse(bytes)).networks.map(meaningOf));
    const differs = (network: StoredNetwork): boolean =>
      network.password !== null &&
      !held.has(meaningOf(network)) &&
      !held.has(meaningOf({ ...network, password: null }));
    const names = wanted
      .filter((network) => expected.has(network.ssid) && !network.defect && differs(network))
      .map(({ ssid }) => ssidLabel(ssid));
    return names.length > 0 ? `${nameSome(names)} differs from the backup` : undefined;
  };
}

function meaningOf({ ssid, security, password }: StoredNetwork): string {
  return JSON.stringify([ssid, security, password]);
}
