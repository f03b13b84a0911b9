// What a tablet must hold after a write.
import type { Snapshot } from '../android/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { nameSome, plural } from '../common/text.js';
import type { Managed } from '../devices/tablet-record.js';
import { conclusion } from '../drift/conclusion.js';
import type { DriftService, TabletDiff } from '../drift/drift.service.js';
import { permissionFindings, UNCONFIRMED_FINDING } from '../drift/state-findings.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import type { LoadedNetworks } from '../wifi/diff.js';
import type { Finding } from '../wifi/finding.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import type { BackupContent } from './backups.service.js';
import { managedOnceDone } from './plan.js';
import type { Check } from './verification.js';

export interface Expectation {
  /** What may be ours on the tablet if the run is cut short: the old and the new together. */
  managedMeanwhile: Managed;
  check: Check;
  /** The outcome, once the check has passed. */
  succeed(snapshot: Snapshot): Outcome | Promise<Outcome>;
}

/** The tablet holds the wanted networks, and Android still lists those that the edit left alone. */
export function holdsEdit(
  drift: DriftService,
  tabletRun: TabletRun,
  { found, edit }: Pick<TabletDiff, 'found' | 'edit'>,
  wasLoaded: (ssid: Ssid) => boolean,
): Expectation {
  const { tablet, record } = tabletRun;
  const touched = new Set([...edit.remove, ...edit.put.map(({ replaces }) => replaces)]);
  const kept = found
    .filter(({ ssid }, position) => !touched.has(position) && wasLoaded(ssid))
    .map(({ ssid }) => ssid);
  const removed = edit.remove.flatMap((position) => found[position]?.ssid ?? []);
  const written = unmarked(edit.put.map(({ network }) => network.ssid));
  const managed = managedOnceDone(tabletRun, written);
  // What was removed must stay away, so the check counts it as ours.
  const options = { managed: { ...unmarked(removed), ...managed }, strict: false };

  let findings: Finding[] = [];
  return {
    managedMeanwhile: { ...record.managed, ...written },
    check: async (snapshot) => {
      ({ findings } = await drift.diff(tabletRun, snapshot, options));
      return describeDrift(findings) ?? lostNetworks(kept, snapshot.loaded);
    },
    succeed: () => {
      if (tablet.inRecovery) findings.push(UNCONFIRMED_FINDING);
      const update = { ...conclusion(tabletRun, findings), managed };
      return { status: tablet.inRecovery ? 'written' : 'provisioned', findings, update };
    },
  };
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

/** What Android has loaded of a store. Where it could not be asked, what it has no reason to drop. */
export function loadedSsids(networks: readonly StoredNetwork[], { loaded }: Snapshot): Ssid[] {
  return networks
    .filter(({ ssid, defect, security }) => loaded?.has(ssid) ?? (!defect && security !== 'other'))
    .map(({ ssid }) => ssid);
}

function lostNetworks(
  expected: readonly Ssid[],
  loaded: LoadedNetworks | null,
): string | undefined {
  const lost = expected.filter((ssid) => loaded?.has(ssid) === false);
  if (lost.length === 0) return undefined;
  return `Android did not load ${plural(lost.length, 'network')}: ${nameSome(lost.map(ssidLabel))}`;
}

/** Android may disable a network again at once; that is the password's fault, not the write's. */
function describeDrift(findings: Finding[]): string | undefined {
  const drift = findings.filter((finding) => finding.drift && finding.kind !== 'disabled');
  const [first] = drift;
  if (!first) return undefined;
  if (first.kind === 'permissions') return `the store is ${first.found}, not ${first.wanted}`;
  const names = drift.filter(({ kind }) => kind === first.kind).map(({ ssid }) => ssid ?? '');
  return `${plural(names.length, 'network')} ${first.kind.replace('-', ' ')} after the write (${nameSome(names)})`;
}

function unmarked(ssids: Ssid[]): Managed {
  return Object.fromEntries(ssids.map((ssid) => [ssid, '']));
}

function meaningOf({ ssid, security, password }: StoredNetwork): string {
  return JSON.stringify([ssid, security, password]);
}
