// What a tablet must hold after a write.
import { isDeepStrictEqual } from 'node:util';
import type { Snapshot } from '../android/read/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { nameSome, plural } from '../common/text.js';
import type { Managed } from '../tablets/tablet-record.js';
import { conclusion } from '../audit/conclusion.js';
import type { DriftService, Inspection, TabletDiff } from '../audit/drift.service.js';
import { noteJoins } from '../network-health/note-joins.js';
import { permissionFindings, UNCONFIRMED_FINDING } from '../audit/state-findings.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import type { LoadedNetworks } from '../wifi/diff.js';
import type { Finding } from '../wifi/finding.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import { outdatesEvidence } from '../wifi/verdict.js';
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
  { findings, found, edit, snapshot: before }: Omit<Inspection, 'losses'>,
): Expectation {
  const { tablet, record } = tabletRun;
  const touched = new Set([...edit.remove, ...edit.put.map(({ replaces }) => replaces)]);
  const kept = found
    .filter(({ ssid }, position) => !touched.has(position) && before.loaded?.has(ssid))
    .map(({ ssid }) => ssid);
  const removed = edit.remove.flatMap((position) => found[position]?.ssid ?? []);
  const written = unmarked(edit.put.map(({ network }) => network.ssid));
  const managed = managedOnceDone(tabletRun, findings, written);
  // What was removed must stay away, so the check counts it as ours.
  const options = { managed: { ...unmarked(removed), ...managed }, strict: false };

  let after: TabletDiff = { findings: [], found, edit, losses: [] };
  return {
    managedMeanwhile: { ...record.managed, ...written },
    check: async (snapshot) => {
      after = await drift.diff(tabletRun, snapshot, options);
      return (
        describeDrift(after.findings) ??
        lostNetworks(kept, snapshot.loaded) ??
        unloadedProxy(edit, snapshot)
      );
    },
    succeed: (snapshot) => {
      noteJoins(tabletRun, snapshot, after, { managed, rewritten: rewrittenBy(edit, found) });
      const { findings } = after;
      if (tablet.inRecovery) findings.push(UNCONFIRMED_FINDING);
      const update = { ...conclusion(tabletRun, findings), managed };
      return { status: tablet.inRecovery ? 'written' : 'provisioned', findings, update };
    },
  };
}

/** The tablet holds what the backup held, and Android lists it. */
export function holdsBackup(tablet: AndroidTablet, backup: BackupContent): Check {
  return async (snapshot) => {
    const [wrong] = permissionFindings(tablet.store, snapshot.file);
    if (wrong) return `the store is ${wrong.found}`;
    const lost = lostNetworks(backup.loaded, snapshot.loaded);
    if (lost !== undefined) return lost;
    const { bytes, sideFiles = snapshot.sideFiles } = backup;
    // These bytes may be ones that we cannot parse.
    if (snapshot.bytes.equals(bytes) && isDeepStrictEqual(sideFiles, snapshot.sideFiles))
      return undefined;

    // Android has saved it again in its own way, so compare by meaning.
    const expected = new Set(backup.loaded);
    const wanted = await tablet.networksIn({ bytes, sideFiles });
    const held = new Set((await tablet.networksIn(snapshot)).map(meaningOf));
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

/** Android lists all of this store, so it is a good one to come back to. */
export function isAccepted(networks: readonly StoredNetwork[], { loaded }: Snapshot): boolean {
  return networks.length > 0 && networks.every(({ ssid, defect }) => defect ?? loaded?.has(ssid));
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

/** The networks whose memory of earlier joins the edit has wiped. */
function rewrittenBy({ put }: TabletDiff['edit'], found: TabletDiff['found']): Set<Ssid> {
  const wiped = put.filter((one) => outdatesEvidence(one, found[one.replaces ?? -1]));
  return new Set(wiped.map(({ network }) => network.ssid));
}

function unmarked(ssids: Ssid[]): Managed {
  return Object.fromEntries(ssids.map((ssid) => [ssid, '']));
}

export function meaningOf({ ssid, security, password, hidden, options }: StoredNetwork): string {
  return JSON.stringify([ssid, security, password, hidden, options?.proxy, options?.caCert]);
}

/** Up to Android 7.1 a proxy is in a file of its own, which Android may have passed over. */
function unloadedProxy(
  { put }: TabletDiff['edit'],
  { dump, loaded }: Snapshot,
): string | undefined {
  const lacking = put.find(({ network: { ssid, options } }) => {
    const listed = loaded && options?.proxy !== undefined ? (dump?.named(ssid) ?? []) : [];
    return (
      listed.length > 0 && listed.every(({ hasProxy }) => hasProxy === (options?.proxy === 'none'))
    );
  });
  return lacking && `Android did not load the proxy of "${ssidLabel(lacking.network.ssid)}"`;
}
