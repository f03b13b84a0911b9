// Without root there is no store to read, so Android's list stands in for it.
import type { ListedNetwork } from '../android/read/dump/entry.js';
import { usualFlags, whyShellCannotAdd } from '../android/read/add-network-support.js';
import type { Snapshot } from '../android/read/snapshot.js';
import { type Comparison, diffNetworks, type FoundDiff } from '../wifi/diff.js';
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

const PASSWORDS_UNSEEN: Finding = {
  kind: 'not-comparable',
  drift: false,
  wanted: 'the current passwords',
  found:
    "without root, passwords cannot be compared; each is written again when the catalogue's changes",
};

export async function diffList(
  comparison: Omit<Comparison, 'found'>,
  { dump, addNetworkFlags }: Snapshot,
): Promise<FoundDiff> {
  const { api } = comparison;
  const flags = addNetworkFlags ?? usualFlags(api);
  const whyUnwritable = (network: NetworkProfile): string | undefined =>
    whyShellCannotAdd(network, api, flags);
  const notes: Finding[] = [];
  const wanted = comparison.wanted.map((network) =>
    whyUnwritable(network) ? network : withSettableOptions(network, flags, notes),
  );
  const wantedAs = new Map<ListedNetwork, NetworkProfile>();
  for (const network of wanted)
    for (const entry of dump?.named(network.ssid) ?? []) wantedAs.set(entry, network);

  const found = (dump?.networks ?? []).map((entry) => asStored(entry, wantedAs.get(entry)));
  const diff = await diffNetworks({ ...comparison, wanted, found, whyUnwritable });
  const findings = diff.findings.filter(({ kind }) => kind !== 'not-comparable');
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
    const ssid = ssidLabel(network.ssid);
    notes.push({
      kind: 'option-unsupported',
      drift: false,
      ssid,
      fields: [name],
      wanted,
      found: 'it needs root',
    });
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
