// Without root there is no store to read, so Android's list stands in for it.
import type { ListedNetwork } from '../android/read/dump/entry.js';
import { whyNotAddable } from '../android/read/add-network-support.js';
import type { Snapshot } from '../android/read/snapshot.js';
import { type Comparison, diffNetworks } from '../wifi/diff.js';
import type { Finding } from '../wifi/finding.js';
import {
  needsPassword,
  type NetworkOptions,
  type NetworkProfile,
  type OptionName,
} from '../wifi/network.js';
import { summariseOption } from '../wifi/options.js';
import { ssidLabel } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import type { TabletDiff } from './drift.service.js';

/** For a tablet that may not add networks at all, and so is only audited. */
const EVERY_FLAG = new Set(['-h', '-r', '-x']);

const PASSWORDS_UNSEEN: Finding = {
  kind: 'not-comparable',
  drift: false,
  wanted: 'the current passwords',
  found:
    "without root, passwords cannot be compared; each is written again when the catalogue's changes",
};

export async function diffWithoutRoot(
  comparison: Omit<Comparison, 'found'>,
  { dump, offer }: Snapshot,
): Promise<TabletDiff> {
  const flags = offer?.flags ?? EVERY_FLAG;
  const notes: Finding[] = [];
  const wanted: NetworkProfile[] = [];
  const leftAlone = new Set<ListedNetwork>();
  const wantedAs = new Map<ListedNetwork, NetworkProfile>();
  for (const network of comparison.wanted) {
    const listed = dump?.named(network.ssid) ?? [];
    const hasProxy = (network.options?.proxy ?? 'none') !== 'none';
    const obstacle = whyNotAddable(network, { flags }) ?? (hasProxy ? 'a proxy' : undefined);
    if (obstacle) {
      notes.push(note('unsupported', network, network.security, `${obstacle} needs root`));
      // Its old entry may still work.
      for (const entry of listed) leftAlone.add(entry);
      continue;
    }
    const settable = withSettableOptions(network, flags, notes);
    wanted.push(settable);
    for (const entry of listed) wantedAs.set(entry, settable);
  }

  const found = (dump?.networks ?? [])
    .filter((entry) => !leftAlone.has(entry))
    .map((entry) => asStored(entry, wantedAs.get(entry)));
  const diff = await diffNetworks({
    ...comparison,
    wanted,
    found,
    // A password that we did not write could be anything.
    passwordMoved: (network) =>
      needsPassword(network.security) &&
      (!comparison.isManaged(network.ssid) || comparison.passwordMoved(network)),
  });
  const findings = diff.findings
    .filter(({ kind }) => kind !== 'not-comparable')
    .map((finding) => ({
      ...finding,
      found: finding.found.replace('another password', 'a password that wifleet has not confirmed'),
    }));
  return { ...diff, found, findings: [...findings, ...notes, PASSWORDS_UNSEEN] };
}

/** The network without the options that `add-network` has no way to say. It is usable all the same. */
function withSettableOptions(
  network: NetworkProfile,
  flags: ReadonlySet<string>,
  notes: Finding[],
): NetworkProfile {
  const { options } = network;
  if (!options) return network;
  const unsettable: Partial<Record<OptionName, boolean>> = {
    proxy: options.proxy === 'none',
    metered: options.metered === false,
    mac: options.mac === 'device' && !flags.has('-r'),
  };
  const names = Object.keys(options) as OptionName[];
  for (const name of names.filter((one) => unsettable[one])) {
    const wanted = `${name} ${summariseOption(name, options)}`;
    notes.push({ ...note('option-unsupported', network, wanted, 'it needs root'), fields: [name] });
  }
  const kept = names.filter((name) => !unsettable[name]).map((name) => [name, options[name]]);
  return { ...network, options: Object.fromEntries(kept) as NetworkOptions };
}

/** What the list does not print is taken to be as wanted. */
function asStored(entry: ListedNetwork, wanted: NetworkProfile | undefined): StoredNetwork {
  const {
    security,
    hidden,
    bssid,
    staticIp,
    macRandomizationSetting: mac,
    meteredOverride,
  } = entry;
  const metered =
    meteredOverride === undefined
      ? wanted?.options?.metered
      : [undefined, true, false][meteredOverride];
  return {
    ssid: wanted?.ssid ?? entry.ssid,
    security,
    password: security !== 'other' && needsPassword(security) ? null : '',
    hidden,
    priority: 0,
    eap: null,
    disabled: false,
    bssid,
    staticIp,
    macRandomizationSetting: mac,
    options: {
      mac: mac === undefined ? wanted?.options?.mac : mac === 0 ? 'device' : 'random',
      metered,
      autoJoin: entry.autoJoin ?? wanted?.options?.autoJoin,
    },
  };
}

function note(
  kind: Finding['kind'],
  { ssid }: NetworkProfile,
  wanted: string,
  found: string,
): Finding {
  return { kind, drift: false, ssid: ssidLabel(ssid), wanted, found };
}
