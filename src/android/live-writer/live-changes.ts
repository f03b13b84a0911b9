// Turns an edit of the store into what to ask of `cmd wifi`.
import { androidHas } from '../../wifi/android-versions.js';
import { collides, hasSecurity } from '../../wifi/namesakes.js';
import { isEap, needsPassword, type NetworkProfile } from '../../wifi/network.js';
import type { Ssid } from '../../wifi/ssid.js';
import type { Put, StoredNetwork } from '../../wifi/store-document.js';
import { differingOptions } from '../../wifi/store-options.js';
import { type AddNetworkFlags, ssidArgument, whyNotAddable } from '../read/add-network-support.js';
import type { ListedNetwork } from '../read/dump/entry.js';
import type { Snapshot } from '../read/snapshot.js';
import type { Edit } from '../writer.js';
import type { LiveChange } from './changes-file.js';

export interface PlannedChange extends LiveChange {
  network?: NetworkProfile;
  /** Android's list will look the same whether or not it takes this change. */
  isUnseen?: boolean;
  wantsDeviceMac?: boolean;
}

/** Something about a network that the live method cannot do. `what` is a noun phrase. */
export interface Limitation {
  ssid: Ssid;
  what: string;
}

export interface LivePlan {
  changes: PlannedChange[];
  /** Settings that these changes lose. With root, any of them rules the live method out. */
  lostSettings: Limitation[];
  /** Further reasons to replace the store instead, where that can be done. */
  reasonsForStore: Limitation[];
  /** These have no change, because it would alter another entry of the same name. */
  leftOut: Ssid[];
  /** The most networks that Android holds at any moment after an add, or 0 if nothing is added. */
  peakCount: number;
}

/** By WifiConfiguration's number for each. */
const MAC_SCHEMES = ['none', 'persistent', 'non_persistent', 'auto'];
const [DEVICE_MAC, RANDOM_MAC] = [0, 1];

/** Removals come first, so that they make room. */
export function planLiveChanges(api: number, { edit, found }: Edit, snapshot: Snapshot): LivePlan {
  const flags = snapshot.addNetworkFlags ?? new Set();
  const plan: LivePlan = {
    changes: [],
    lostSettings: [],
    reasonsForStore: [],
    leftOut: [],
    peakCount: 0,
  };
  const note = (list: Limitation[], ssid: Ssid, what: string | false | undefined): void => {
    if (what) list.push({ ssid, what });
  };
  const named = (ssid: Ssid): ListedNetwork[] => snapshot.dump?.named(ssid) ?? [];
  const listedAs = (entry: StoredNetwork): ListedNetwork[] =>
    named(entry.ssid).filter((listed) => isSameKind(listed, entry));
  const idsOf = (entry: StoredNetwork): number[] => {
    const listed = listedAs(entry);
    const isAmbiguous = listed.length !== 1 || hasTwin(entry, found, api);
    note(
      plan.reasonsForStore,
      entry.ssid,
      isAmbiguous && 'an entry that its list does not single out',
    );
    return listed.map(({ id }) => id);
  };

  const forgotten = new Set<number>();
  for (const entry of edit.remove.flatMap((position) => found[position] ?? [])) {
    note(plan.reasonsForStore, entry.ssid, entry.options?.caCert !== undefined && 'a CA file');
    const ids = idsOf(entry);
    plan.changes.push({ forget: ids });
    for (const id of ids) forgotten.add(id);
  }

  let count = (snapshot.dump?.networks.length ?? 0) - forgotten.size;
  for (const put of edit.put) {
    const { network } = put;
    const { ssid, options } = network;
    const old = found[put.replaces ?? -1];
    const listed = old ? listedAs(old) : [];
    const mac = macSetting(network, old);
    const keepsSecurity = old !== undefined && hasSecurity(old, network.security);
    const staysPinned = old?.bssid !== undefined && !androidHas(api, 'addClearsBssid');
    const replacesEntry = old !== undefined && (!keepsSecurity || staysPinned);
    const hasOwnAddressing =
      old?.staticIp === true ||
      old?.options?.proxy !== undefined ||
      listed.some(({ hasProxy }) => hasProxy);
    for (const what of [
      whyNotAddable(network, flags),
      mac === DEVICE_MAC && !flags.has('-r') && "the device's own MAC address",
      isMetered(network, old) === false && 'the setting "not metered"',
      replacesEntry && hasOwnAddressing && 'the static address or proxy of its old entry',
    ])
      note(plan.lostSettings, ssid, what);
    note(plan.reasonsForStore, ssid, onlyInTheStore(put, old, api));

    const autoJoin = options?.autoJoin !== false;
    const namesakes = androidHas(api, 'autoJoinHitsNamesakes')
      ? named(ssid).filter((other) => !listed.includes(other) && !forgotten.has(other.id))
      : [];
    note(plan.reasonsForStore, ssid, namesakes.length > 0 && 'another entry of the same name');
    if (namesakes.some((other) => other.autoJoin !== autoJoin)) {
      plan.leftOut.push(ssid);
      continue;
    }

    const oldIds = replacesEntry ? idsOf(old) : [];
    const merges = old !== undefined && collides(old, network.security, api);
    const isShownAsDisabled = listed.some(({ isDisabledForGood }) => isDisabledForGood);
    plan.changes.push({
      network,
      add: addArguments(network, old, flags),
      isNewEntry: !merges,
      forgetAfter: oldIds,
      // Android 11 and 12 may have set auto-join on the old entry instead.
      addsAgain: merges || !autoJoin,
      isUnseen:
        !replacesEntry &&
        (savesOnlyPassword(put, api) || (put.cause === 'disabled' && !isShownAsDisabled)),
      wantsDeviceMac: mac === DEVICE_MAC && flags.has('-r'),
    });
    plan.peakCount = Math.max(plan.peakCount, count + Number(!merges));
    count += Number(old === undefined);
  }
  return plan;
}

/** Up to Android 14 auto-join is set after the save, even a refused one, and so confirms nothing. */
function savesOnlyPassword({ fields = [] }: Put, api: number): boolean {
  const isSetApart = androidHas(api, 'autoJoinHitsNamesakes');
  return fields.filter((field) => !(isSetApart && field === 'autoJoin')).join() === 'password';
}

function hasTwin(entry: StoredNetwork, found: readonly StoredNetwork[], api: number): boolean {
  return found.some(
    (other) =>
      other !== entry &&
      other.ssid === entry.ssid &&
      other.security !== 'other' &&
      collides(entry, other.security, api),
  );
}

/** `add-network` resets every option that it is not given, so pass the current values. */
function addArguments(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  flags: AddNetworkFlags,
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

/** The same arguments with a flag added or taken away. A name or a password may look like a flag. */
export function withFlagTurnedOver({ network, add = [] }: PlannedChange, flag: string): string[] {
  const firstFlag = network && needsPassword(network.security) ? 3 : 2;
  const at = add.indexOf(flag, firstFlag);
  return at < 0 ? [...add, flag] : add.toSpliced(at, 1);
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
