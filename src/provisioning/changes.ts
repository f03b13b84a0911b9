// The two kinds of change, an edit and a backup, each with what the tablet must hold afterwards.
import { isDeepStrictEqual } from 'node:util';
import type { Snapshot } from '../android/read/snapshot.js';
import type { NewFiles } from '../android/store-writer/delivery.js';
import type { AndroidTablet } from '../android/tablet.js';
import type { Check } from '../android/verify.js';
import type { Edit } from '../android/writer.js';
import type { DriftService } from '../audit/drift.service.js';
import { permissionFindings } from '../audit/state-findings.js';
import { nameSome, plural } from '../common/text.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { ANY_PASSWORD, type Hashes } from '../tablets/state/holdings.js';
import type { Belief } from '../tablets/state/tablet-state.js';
import type { FoundDiff, LoadedNetworks } from '../wifi/diff.js';
import { type Finding, unsupportedIn } from '../wifi/finding.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { meaningOf, type Put, type StoredNetwork, type StoreEdit } from '../wifi/store-document.js';
import { outdatesEvidence } from '../wifi/verdict.js';
import type { BackupContent } from './backups.repository.js';

export interface Change<Content> {
  /** `null` when the files are right, and Android at most has to load them. */
  content: Content | null;
  /** The networks that it writes or removes. */
  touched: Ssid[];
  /** Those among them whose memory of earlier joins it wipes. */
  rewritten: ReadonlySet<Ssid>;
  /** The networks that it tries again after a refusal. */
  lifted: Hashes;
  /** What is on the tablet once Android has taken all of it. */
  expected: Belief;
  expectedCount: number;
  check: Check;
  /** The tablet afterwards, against what it should hold. */
  diffAfter(snapshot: Snapshot): Promise<FoundDiff>;
}

/** The tablet gets the wanted networks, and Android still lists those that the edit leaves alone. */
export function editChange(
  drift: DriftService,
  tabletRun: TabletRun,
  { findings, found, edit }: FoundDiff,
  before: Snapshot,
): Change<Edit> {
  const { catalogue, state } = tabletRun;
  const hashesOf = (puts: Put[]): Hashes =>
    Object.fromEntries(puts.map(({ network }) => [network.ssid, catalogue.passwordHash(network)]));
  const written = new Set(edit.put.map(({ network }) => network.ssid));
  const removed = edit.remove.flatMap((position) => found[position]?.ssid ?? []);
  const replaced = new Set([...edit.remove, ...edit.put.map(({ replaces }) => replaces)]);
  const kept = found.filter(({ ssid }, at) => !replaced.has(at) && before.loaded?.has(ssid));
  const expected = {
    managed: managedAfter(tabletRun, findings),
    has: { ...state.current.holdings.has, ...hashesOf(edit.put) },
  };
  // What was removed must stay away, so the check counts it as ours.
  const mustStayAway = Object.fromEntries(removed.map((ssid) => [ssid, ANY_PASSWORD]));
  const belief = { ...expected, managed: { ...mustStayAway, ...expected.managed } };
  const diffAfter = oncePerSnapshot((snapshot) =>
    drift.diff(tabletRun, snapshot, { belief, scope: 'managed', written }),
  );
  const changesFiles =
    written.size + removed.length > 0 ||
    findings.some(({ kind }) => kind === 'permissions' || kind === 'retired');
  const wiped = edit.put.filter((put) => outdatesEvidence(put, found[put.replaces ?? -1]));
  return {
    content: changesFiles ? { edit, found } : null,
    touched: [...new Set([...written, ...removed])],
    rewritten: new Set(wiped.map(({ network }) => network.ssid)),
    lifted: hashesOf(edit.put.filter(({ cause }) => cause === 'disabled')),
    expected,
    expectedCount: kept.length + edit.put.length,
    diffAfter,
    check: async (snapshot) =>
      describeDrift((await diffAfter(snapshot)).findings, edit) ??
      describeLost(
        kept.map(({ ssid }) => ssid),
        snapshot.loaded,
      ) ??
      describeUnloadedProxy(edit, snapshot),
  };
}

/** The tablet gets what the backup held, and Android lists it. */
export function backupChange(
  drift: DriftService,
  tabletRun: TabletRun,
  backup: BackupContent,
): Change<NewFiles> {
  const { managed, holdings, unfinished } = tabletRun.state.current;
  const known = Object.keys({ ...managed, ...holdings.has, ...backup.managed, ...backup.has });
  const differing = (known as Ssid[]).filter(
    (ssid) => holdings.has[ssid] === undefined || holdings.has[ssid] !== backup.has[ssid],
  );
  const expected = { managed: backup.managed, has: backup.has };
  return {
    content: backup,
    touched: [...new Set([...differing, ...(unfinished?.touched ?? [])])],
    rewritten: new Set(),
    lifted: {},
    expected,
    expectedCount: backup.loaded.length,
    diffAfter: (snapshot) =>
      drift.diff(tabletRun, snapshot, { belief: expected, scope: 'managed' }),
    check: (snapshot) => describeDifference(tabletRun.tablet, backup, snapshot),
  };
}

/** Every wanted network becomes ours. One that the tablet cannot take stays as it was. */
export function managedAfter(
  { state, catalogue, wanted }: TabletRun,
  findings: readonly Finding[],
): Hashes {
  const unsupported = unsupportedIn(findings);
  const managed: Hashes = {};
  for (const network of wanted.networks) {
    const isLeftOut = unsupported.size > 0 && unsupported.has(ssidLabel(network.ssid));
    const hash = isLeftOut ? state.current.managed[network.ssid] : catalogue.passwordHash(network);
    if (hash !== undefined) managed[network.ssid] = hash;
  }
  return managed;
}

/** The check and the conclusion both ask about the last snapshot. */
function oncePerSnapshot<T>(work: (snapshot: Snapshot) => T): (snapshot: Snapshot) => T {
  let last: { snapshot: Snapshot; result: T } | undefined;
  return (snapshot) => {
    if (last?.snapshot !== snapshot) last = { snapshot, result: work(snapshot) };
    return last.result;
  };
}

function describeDrift(findings: Finding[], { put }: StoreEdit): string | undefined {
  const drift = findings.filter(({ drift, kind, ssid }) => {
    // Android may disable a network again at once. That is the password's fault, not the write's.
    if (!drift || kind === 'disabled') return false;
    const wasLeftAlone = (): boolean =>
      !put.some(({ network }) => ssidLabel(network.ssid) === ssid);
    return kind !== 'joined-with-other-password' || !wasLeftAlone();
  });
  const [first] = drift;
  if (!first) return undefined;
  if (first.kind === 'permissions') return `the store is ${first.found}, not ${first.wanted}`;
  if (first.ssid === undefined) return `${first.found} is still there`;
  const names = drift.flatMap(({ kind, ssid }) => (kind === first.kind && ssid) || []);
  return `${plural(names.length, 'network')} ${first.kind.replaceAll('-', ' ')} after the write (${nameSome(names)})`;
}

function describeLost(
  expected: readonly Ssid[],
  loaded: LoadedNetworks | null,
): string | undefined {
  const lost = expected.filter((ssid) => loaded?.has(ssid) === false);
  if (lost.length === 0) return undefined;
  return `Android did not load ${plural(lost.length, 'network')}: ${nameSome(lost.map(ssidLabel))}`;
}

/** Up to Android 7.1 a proxy is in a file of its own, which Android may have passed over. */
function describeUnloadedProxy({ put }: StoreEdit, { dump, loaded }: Snapshot): string | undefined {
  const lacking = put.find(({ network: { ssid, options } }) => {
    const listed = loaded && options?.proxy !== undefined ? (dump?.named(ssid) ?? []) : [];
    return (
      listed.length > 0 && listed.every(({ hasProxy }) => hasProxy === (options?.proxy === 'none'))
    );
  });
  return lacking && `Android did not load the proxy of "${ssidLabel(lacking.network.ssid)}"`;
}

async function describeDifference(
  tablet: AndroidTablet,
  backup: BackupContent,
  { store, loaded }: Snapshot,
): Promise<string | undefined> {
  if (!store) return 'the store cannot be read';
  const [wrong] = permissionFindings(tablet.store, store.file);
  if (wrong) return `the store is ${wrong.found}`;
  const lost = describeLost(backup.loaded, loaded);
  if (lost !== undefined) return lost;
  const { bytes, sideFiles = store.sideFiles } = backup;
  // These bytes may be ones that we cannot parse.
  if (store.bytes.equals(bytes) && isDeepStrictEqual(sideFiles, store.sideFiles)) return undefined;

  // Android has saved it again in its own way, so compare by meaning.
  const expected = new Set(backup.loaded);
  const held = new Set((await tablet.networksIn(store)).map(meaningOf));
  const differs = (network: StoredNetwork): boolean =>
    network.password !== null &&
    !held.has(meaningOf(network)) &&
    !held.has(meaningOf({ ...network, password: null }));
  const names = (await tablet.networksIn({ bytes, sideFiles }))
    .filter((network) => expected.has(network.ssid) && !network.defect && differs(network))
    .map(({ ssid }) => ssidLabel(ssid));
  return names.length > 0 ? `${nameSome(names)} differs from the backup` : undefined;
}
