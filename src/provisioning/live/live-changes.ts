// Turns an edit of the store into what to ask of `cmd wifi`.
import type { ListedNetwork } from '../../android/read/dump/entry.js';
import type { LiveChange } from '../../android/live-writer/changes-file.js';
import {
  type AddNetworkSupport,
  ssidArgument,
  whyNotAddable,
} from '../../android/read/add-network-support.js';
import type { AndroidTablet } from '../../android/tablet.js';
import { androidHas } from '../../wifi/android-versions.js';
import { collides, hasSecurity } from '../../wifi/namesakes.js';
import { isEap, needsPassword, type NetworkProfile } from '../../wifi/network.js';
import { ssidLabel } from '../../wifi/ssid.js';
import type { Put, StoredNetwork } from '../../wifi/store-document.js';
import { differingOptions } from '../../wifi/store-options.js';
import type { Plan } from '../plan.js';

export interface PlannedChange extends LiveChange {
  network?: NetworkProfile;
  /** Android's list will look the same whether or not it takes this change. */
  isUnseen?: boolean;
  wantsDeviceMac?: boolean;
}

export interface LiveChanges {
  changes: PlannedChange[];
  /** What the store method would do or keep, and these changes do not. `text` is a noun phrase. */
  shortfalls: { ssid: string; text: string }[];
}

/** By WifiConfiguration's number for each. */
const MAC_SCHEMES = ['none', 'persistent', 'non_persistent', 'auto'];
const [DEVICE_MAC, RANDOM_MAC] = [0, 1];

export function liveChanges(
  tablet: AndroidTablet,
  { edit, found, snapshot }: Plan,
  offer: AddNetworkSupport,
): LiveChanges {
  const planned: LiveChanges = { changes: [], shortfalls: [] };
  const lack = (
    { ssid }: StoredNetwork | NetworkProfile,
    text: string | false | undefined,
  ): void => {
    if (text) planned.shortfalls.push({ ssid: ssidLabel(ssid), text });
  };
  const listedAs = (entry: StoredNetwork): ListedNetwork[] =>
    (snapshot.dump?.named(entry.ssid) ?? []).filter((listed) => isSameKind(listed, entry));
  const idsOf = (entry: StoredNetwork): number[] => {
    const listed = listedAs(entry);
    const hasTwin = found.some(
      (other) =>
        other !== entry &&
        other.ssid === entry.ssid &&
        other.security !== 'other' &&
        collides(entry, other.security, tablet.api),
    );
    if (tablet.root)
      lack(entry, (listed.length !== 1 || hasTwin) && 'an entry that its list does not single out');
    return listed.map(({ id }) => id);
  };

  for (const entry of edit.remove.flatMap((position) => found[position] ?? [])) {
    lack(entry, entry.options?.caCert !== undefined && 'a CA file');
    planned.changes.push({ forgetFirst: idsOf(entry) });
  }
  for (const put of edit.put) {
    const { network } = put;
    const old = found[put.replaces ?? -1];
    const mac = macSetting(network, old);
    // Up to Android 13, `add-network` leaves a pinned access point as it is.
    const makesNewEntry =
      old !== undefined && (!hasSecurity(old, network.security) || old.bssid !== undefined);
    const hasOwnAddressing =
      old !== undefined &&
      (old.staticIp === true ||
        listedAs(old).some(({ hasProxy }) => hasProxy) ||
        old.options?.proxy !== undefined);
    lack(network, whyNotAddable(network, offer));
    lack(network, mac === DEVICE_MAC && !offer.flags.has('-r') && "the device's own MAC address");
    lack(network, isMetered(network, old) === false && 'the setting "not metered"');
    lack(
      network,
      makesNewEntry && hasOwnAddressing && 'the static address or proxy of its old entry',
    );
    if (tablet.root) lack(network, onlyInTheStore(put, old, tablet.api));

    const oldIds = makesNewEntry ? idsOf(old) : [];
    const keepsSecurity = old !== undefined && hasSecurity(old, network.security);
    planned.changes.push({
      network,
      add: addArguments(network, old, offer),
      [keepsSecurity ? 'forgetFirst' : 'forgetAfter']: oldIds,
      merges: old !== undefined && collides(old, network.security, tablet.api),
      isUnseen: !makesNewEntry && put.fields?.join() === 'password',
      wantsDeviceMac: mac === DEVICE_MAC && offer.flags.has('-r'),
    });
  }
  return planned;
}

/** Android sets each of these from the arguments or their defaults, so the entry's own are said again. */
function addArguments(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  { flags }: AddNetworkSupport,
): string[] {
  const { security, password, hidden, options } = network;
  const name = ssidArgument(network);
  return [
    name ?? network.ssid,
    security,
    ...(needsPassword(security) ? [password] : []),
    ...(name === undefined ? ['-x'] : []),
    ...(isMetered(network, old) ? ['-m'] : []),
    ...(options?.autoJoin === false ? ['-d'] : []),
    ...(flags.has('-r') ? ['-r', MAC_SCHEMES[macSetting(network, old)] ?? 'auto'] : []),
    ...(hidden ? ['-h'] : []),
  ];
}

function onlyInTheStore(
  { network, cause }: Put,
  old: StoredNetwork | undefined,
  api: number,
): string | undefined {
  if (cause === 'not-loaded') return 'an entry that it has not loaded';
  if (differingOptions(network, old, api).some((name) => name.startsWith('proxy')))
    return 'a proxy';
  if (old?.password === null)
    return 'a password that the tablet encrypts, and that could not be confirmed';
  if (old?.options?.caCert !== undefined) return 'a CA file';
  return androidHas(api, 'priority') && network.priority !== (old?.priority ?? 0)
    ? 'a priority'
    : undefined;
}

function macSetting({ options }: NetworkProfile, old: StoredNetwork | undefined): number {
  const held = old?.macRandomizationSetting ?? DEVICE_MAC;
  if (options?.mac === 'device') return DEVICE_MAC;
  return options?.mac === 'random' && held === DEVICE_MAC ? RANDOM_MAC : held;
}

function isMetered(
  { options }: NetworkProfile,
  old: StoredNetwork | undefined,
): boolean | undefined {
  return options?.metered ?? old?.options?.metered;
}

/** The list does not tell one kind of EAP from another. */
function isSameKind(listed: ListedNetwork, { security }: StoredNetwork): boolean {
  return (
    listed.security === security ||
    (listed.security === 'eap' && (security === 'other' || isEap(security)))
  );
}
