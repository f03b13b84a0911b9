import { describeFields, differingFields, type Keys, keysToCompare } from './compare.js';
import type { Finding, FindingKind } from './finding.js';
import type { NetworkProfile } from './network.js';
import { type Ssid, ssidLabel } from './ssid.js';
import type { StoredNetwork, StoreEdit } from './store-document.js';
import { whyUnsupported } from './support.js';
import { describeDisabled } from './verdict.js';

/** What Android says that it holds. */
export interface LoadedNetworks {
  readonly count: number;
  has(ssid: Ssid): boolean;
  isDisabled(ssid: Ssid): boolean;
  /** Android's own constant. */
  whyDisabled?(ssid: Ssid): string | undefined;
}

export interface Comparison {
  api: number;
  wanted: readonly NetworkProfile[];
  found: readonly StoredNetwork[];
  /** `null` when Android cannot be asked. */
  loaded: LoadedNetworks | null;
  isManaged: (ssid: Ssid) => boolean;
  /** Whether the password is a different one from the one that we last put there. */
  passwordMoved: (network: NetworkProfile) => boolean;
  wantedKeys: () => Promise<Keys['wanted']>;
  /** Unmanaged networks are drift, and the edit removes them. */
  strict: boolean;
}

export interface Diff {
  findings: Finding[];
  /** What makes the store hold the wanted networks. */
  edit: StoreEdit;
  /** The tablet's own settings that the edit drops, in plain words. `ssid` is a label. */
  losses: { ssid: string; settings: string[] }[];
}

interface Entry {
  position: number;
  network: StoredNetwork;
}

/** The one diff of wanted against found, for dry run, verification and audit. */
export async function diffNetworks(comparison: Comparison): Promise<Diff> {
  const diff: Diff = { findings: [], edit: { put: [], remove: [] }, losses: [] };
  const unclaimed = groupBySsid(comparison.found);
  const keys = await keysToCompare(comparison.wanted, unclaimed, comparison.wantedKeys);
  for (const network of comparison.wanted) {
    const namesakes = unclaimed.get(network.ssid) ?? [];
    unclaimed.delete(network.ssid);
    const reason = whyUnsupported(network, comparison.api);
    // Its old entry may still work, so that is left alone too.
    if (reason)
      diff.findings.push(finding('unsupported', false, network.ssid, describe(network), reason));
    else diffWanted(network, namesakes, comparison, keys, diff);
  }
  for (const [ssid, entries] of unclaimed) {
    for (const entry of entries) diffUnwanted(entry, comparison.isManaged(ssid), comparison, diff);
  }
  return diff;
}

function diffWanted(
  wanted: NetworkProfile,
  namesakes: Entry[],
  comparison: Comparison,
  keys: Keys,
  diff: Diff,
): void {
  const alike = namesakes.filter(({ network }) => network.security === wanted.security);
  // Of two entries with one key, Android keeps the later.
  const entry = alike.at(-1) ?? namesakes[0];
  const repair = (kind: FindingKind, want: string, found: string, fields?: string[]): void => {
    diff.findings.push({ ...finding(kind, true, wanted.ssid, want, found), fields });
    diff.edit.put.push({
      network: wanted,
      replaces: entry?.position,
      cause: kind,
      fields: fields ?? [],
    });
    diff.edit.remove.push(...alike.slice(0, -1).map(({ position }) => position));
  };
  if (!entry) return repair('missing', describe(wanted), 'not on the tablet');

  const found = entry.network;
  const fields = differingFields(wanted, found, keys);
  if (found.password === null && comparison.passwordMoved(wanted)) fields.unshift('password');
  if (fields.length > 0) {
    const [want, has] = [
      describeFields(wanted, fields, 'the current password'),
      describeFields(found, fields, 'another password'),
    ];
    repair('changed', want, has, fields);
  } else if (found.defect ?? comparison.loaded?.has(wanted.ssid) === false) {
    repair('not-loaded', 'known to Android', found.defect ?? 'in the file, unknown to Android');
  } else if (found.disabled || comparison.loaded?.isDisabled(wanted.ssid)) {
    const reason = comparison.loaded?.whyDisabled?.(wanted.ssid) ?? found.disabledReason;
    repair('disabled', 'enabled', describeDisabled(reason));
  } else if (found.password === null) {
    const note = 'the tablet encrypts the password';
    diff.findings.push(finding('not-comparable', false, wanted.ssid, describe(wanted), note));
  }
  const others = namesakes.filter((other) => other !== entry && !alike.includes(other));
  for (const other of others) diffUnwanted(other, false, comparison, diff);
}

function diffUnwanted(entry: Entry, managed: boolean, { strict }: Comparison, diff: Diff): void {
  const { ssid } = entry.network;
  const goes = managed || strict;
  const want = managed ? 'removed' : 'not in the catalogue';
  const kind = managed ? 'retired' : 'unmanaged';
  diff.findings.push(finding(kind, goes, ssid, want, describe(entry.network)));
  if (goes) diff.edit.remove.push(entry.position);
}

function groupBySsid(networks: readonly StoredNetwork[]): Map<Ssid, Entry[]> {
  const groups = new Map<Ssid, Entry[]>();
  networks.forEach((network, position) => {
    const group = groups.get(network.ssid);
    if (group) group.push({ position, network });
    else groups.set(network.ssid, [{ position, network }]);
  });
  return groups;
}

function finding(
  kind: FindingKind,
  drift: boolean,
  ssid: Ssid,
  wanted: string,
  found: string,
): Finding {
  return { kind, drift, ssid: ssidLabel(ssid), wanted, found };
}

function describe({ security, hidden }: NetworkProfile | StoredNetwork): string {
  return hidden ? `${security}, hidden` : security;
}
