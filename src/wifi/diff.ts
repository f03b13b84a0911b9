import {
  describeFields,
  describeOption,
  differingFields,
  type Keys,
  keysToCompare,
} from './compare.js';
import type { Finding, FindingKind } from './finding.js';
import { lostByPut, lostByRemoval } from './losses.js';
import { collides, hasSecurity } from './namesakes.js';
import type { NetworkProfile } from './network.js';
import { type Ssid, ssidLabel } from './ssid.js';
import type { StoredNetwork, StoreEdit } from './store-document.js';
import { unheldOptions } from './store-options.js';
import { whyUnsupported } from './support.js';
import { describeDisabled, SIGN_IN_FIELDS } from './verdict.js';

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
  /** Whether the catalogue has this network, for whichever tablets. */
  isListed: (ssid: Ssid) => boolean;
  /** Why the tablet cannot take a network that its Android could hold. */
  whyUnwritable?: (network: NetworkProfile) => string | undefined;
  /** For a password that cannot be read: whether it is known to be the current one. */
  isPasswordCurrent: (network: NetworkProfile) => boolean;
  /** For a password that cannot be read: whether the network has refused it. */
  wasRefused: (network: NetworkProfile) => boolean;
  /** For a password that differs: whether it was typed in after ours, and has worked. */
  isPasswordNewer: (network: NetworkProfile, entry: StoredNetwork) => boolean;
  wantedKeys: () => Promise<Keys['wanted']>;
  scope: Scope;
}

/** Which unwanted networks are drift, and are removed: ours, every listed one, or all. */
export type Scope = 'managed' | 'listed' | 'all';

export interface Diff {
  findings: Finding[];
  /** What makes the store hold the wanted networks. */
  edit: StoreEdit;
  /** The tablet's own settings that the edit drops, in plain words. `ssid` is a label. */
  losses: { ssid: string; settings: string[] }[];
}

export interface FoundDiff extends Diff {
  /** What the tablet holds. The edit's positions count in this list. */
  found: readonly StoredNetwork[];
}

interface Entry {
  position: number;
  network: StoredNetwork;
}

interface Difference {
  kind: FindingKind;
  wanted: string;
  found: string;
  fields?: string[];
}

/** The one diff of wanted against found, for dry run, verification and audit. */
export async function diffNetworks(comparison: Comparison): Promise<Diff> {
  const diff: Diff = { findings: [], edit: { put: [], remove: [] }, losses: [] };
  const unclaimed = groupBySsid(comparison.found);
  const keys = await keysToCompare(comparison.wanted, unclaimed, comparison.wantedKeys);
  for (const network of comparison.wanted) {
    const namesakes = unclaimed.get(network.ssid) ?? [];
    unclaimed.delete(network.ssid);
    const reason = whyUnsupported(network, comparison.api) ?? comparison.whyUnwritable?.(network);
    // Its old entry may still work, so that is left alone too.
    if (reason)
      diff.findings.push(finding('unsupported', false, network.ssid, describe(network), reason));
    else diffWanted(network, namesakes, comparison, keys, diff);
  }
  for (const [ssid, entries] of unclaimed) {
    const isListed = comparison.isListed(ssid);
    const owner = comparison.isManaged(ssid) ? 'managed' : isListed ? 'listed' : 'tablet';
    for (const entry of entries) diffUnwanted(entry, owner, comparison.scope, diff);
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
  const { api } = comparison;
  const alike = namesakes.filter(({ network }) => collides(network, wanted.security, api));
  // Of two entries with one key, Android keeps the later.
  const entry =
    alike.findLast(({ network }) => hasSecurity(network, wanted.security)) ??
    alike.at(-1) ??
    namesakes[0];
  const twins = alike.filter((other) => other !== entry);
  const difference: Difference | undefined = entry
    ? differenceOf(wanted, entry.network, twins, comparison, keys)
    : { kind: 'missing', wanted: describe(wanted), found: 'not on the tablet' };

  if (difference) {
    const { kind, fields } = difference;
    diff.findings.push({
      ...finding(kind, true, wanted.ssid, difference.wanted, difference.found),
      fields,
    });
    diff.edit.put.push({
      network: wanted,
      replaces: entry?.position,
      cause: kind,
      fields: fields ?? [],
    });
    diff.edit.remove.push(...twins.map(({ position }) => position));
    const settings = entry ? lostSettings(wanted, entry.network, twins) : [];
    if (settings.length > 0) diff.losses.push({ ssid: ssidLabel(wanted.ssid), settings });
  } else if (entry?.network.password === null) {
    const note = 'the tablet encrypts the password';
    diff.findings.push(finding('not-comparable', false, wanted.ssid, describe(wanted), note));
  }
  if (entry?.network.isWpa2Disabled && wanted.security === 'wpa2') {
    const note =
      'an access point told it to use only WPA3, so it ignores one that has only WPA2; to undo that, forget the network on the tablet and provision it';
    diff.findings.push(finding('wpa3-only', false, wanted.ssid, describe(wanted), note));
  }
  for (const { name, release } of unheldOptions(wanted, api)) {
    const want = describeOption(name, wanted.options);
    const note = `${want} is left out, as it needs Android ${release}`;
    diff.findings.push({
      ...finding('option-unsupported', false, wanted.ssid, want, note),
      fields: [name],
    });
  }
  const others = namesakes.filter((other) => other !== entry && !alike.includes(other));
  for (const other of others) diffUnwanted(other, 'tablet', comparison.scope, diff);
}

function differenceOf(
  wanted: NetworkProfile,
  found: StoredNetwork,
  twins: Entry[],
  { api, loaded, isPasswordCurrent, isPasswordNewer, wasRefused }: Comparison,
  keys: Keys,
): Difference | undefined {
  const fields = differingFields(wanted, found, keys, api);
  const isUnreadable = found.password === null;
  if (isUnreadable && !isPasswordCurrent(wanted)) fields.unshift('password');
  const signInFields = fields.filter((field) => SIGN_IN_FIELDS.includes(field));
  if (signInFields.join() === 'password' && !isUnreadable && isPasswordNewer(wanted, found)) {
    return {
      kind: 'joined-with-other-password',
      wanted: 'the current password',
      found: 'another password, with which it has joined',
      fields,
    };
  }
  if (fields.length > 0) {
    const password = isUnreadable
      ? 'a password that wifleet has not confirmed'
      : 'another password';
    return {
      kind: 'changed',
      wanted: describeFields(wanted, fields, 'the current password'),
      found: describeFields(found, fields, password),
      fields,
    };
  }
  const rival = twins.find(({ network }) => !hasSecurity(network, wanted.security));
  if (rival) {
    const note = `also an entry for ${rival.network.security}, which Android would mix with it`;
    return { kind: 'changed', wanted: wanted.security, found: note, fields: ['security'] };
  }
  if (found.defect ?? loaded?.has(wanted.ssid) === false) {
    const note = found.defect ?? 'in the file, unknown to Android';
    return { kind: 'not-loaded', wanted: 'known to Android', found: note };
  }
  if (found.disabled || loaded?.isDisabled(wanted.ssid)) {
    const reason = loaded?.whyDisabled?.(wanted.ssid) ?? found.disabledReason;
    return { kind: 'disabled', wanted: 'enabled', found: describeDisabled(reason) };
  }
  if (!isUnreadable || !wasRefused(wanted)) return undefined;
  const note = 'the network refused its password, which somebody may have changed on the tablet';
  return { kind: 'disabled', wanted: 'a password that works', found: note };
}

function lostSettings(wanted: NetworkProfile, old: StoredNetwork, twins: Entry[]): string[] {
  const ofTwins = twins.flatMap(({ network }) => lostByRemoval(network, old));
  return [...new Set([...lostByPut(old, wanted), ...ofTwins])];
}

function diffUnwanted(
  { network, position }: Entry,
  owner: 'managed' | 'listed' | 'tablet',
  scope: Scope,
  diff: Diff,
): void {
  const goes = owner === 'managed' || scope === 'all' || scope === owner;
  const kind = owner === 'managed' ? 'retired' : 'unmanaged';
  const wanted = {
    managed: 'removed',
    listed: 'not for this tablet',
    tablet: 'not in the catalogue',
  };
  diff.findings.push({
    ...finding(kind, goes, network.ssid, wanted[owner], describe(network)),
    ...(owner === 'listed' && { listed: true }),
  });
  if (goes) diff.edit.remove.push(position);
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
