import { androidHas } from '../../wifi/android-versions.js';
import type { LoadedNetworks } from '../../wifi/diff.js';
import { parseToldCap, READ_CAP } from '../network-cap.js';
import type { Commands, Parts } from '../shell/script.js';
import { STAGING_PREFIX } from '../shell/staging.js';
import type { AndroidTablet } from '../tablet.js';
import { type AddNetworkFlags, parseAddNetworkFlags } from './add-network-support.js';
import { dumpCommand, parseWifiDump, serviceAnswered, type WifiDump } from './dumpsys.js';
import { parseFreeBytes } from './file-facts.js';
import { type Inventory, INVENTORY_COMMANDS, parseInventory } from './inventory.js';
import { parseRadio, type RadioState, readRadioScript } from './radio.js';
import { storeCommands, type StoreFiles, type StorePart, toStoreFiles } from './store-files.js';

/** Whether Android's list of networks can be taken for an answer, and if not, why. */
export type ListState =
  | 'answered'
  | 'radio-off'
  | 'loading'
  | 'cut-off'
  | 'silent'
  /** The maker's build hides the names in it. */
  | 'masked'
  /** The tablet is in recovery. */
  | 'not-running';

/** A tablet's store and what Android makes of it, at one moment. */
export interface Snapshot {
  /** `null` without root. */
  store: StoreFiles | null;
  /** `null` when it was not asked for, or Android is not running. */
  radio: RadioState | null;
  list: ListState;
  /** `null` unless the list is `answered`. */
  loaded: LoadedNetworks | null;
  /** Up to Android 7.1 it holds the last list that was loaded, even while Wi-Fi is off. */
  dump: WifiDump | null;
  freeBytes: number | null;
  inventory: Inventory;
  /** A run that was cut short has left files, and so passwords, in a staging folder. */
  hasLeftovers: boolean;
  /** `null` when it was not asked for, or we may not add networks with `cmd wifi`. */
  addNetworkFlags: AddNetworkFlags | null;
  /** Networks get new ids whenever this process starts. Empty unless `live` was asked for. */
  frameworkPid: string;
  /** The maker's cap; `undefined` when it was not asked for or not told. */
  toldCap: number | undefined;
}

/** What to read besides the store and Android's list. */
export interface Extras {
  radio?: boolean;
  space?: boolean;
  /** The MAC address, the battery, the cap and any leftovers. */
  inventory?: boolean;
  /** What the live method needs to know. */
  live?: boolean;
}

export type SnapshotPart =
  | StorePart
  | keyof typeof INVENTORY_COMMANDS
  | 'radio'
  | 'space'
  | 'leftovers'
  | 'cap'
  | 'help'
  | 'pid'
  | 'dump';

export const FRAMEWORK_PID = 'pidof system_server';

/** The dump comes before the store, so that the file is never older than the list it is checked with. */
export function snapshotCommands(
  tablet: AndroidTablet,
  { radio = false, space = false, inventory = false, live = false }: Extras = {},
): Commands<SnapshotPart> {
  const { api, access, deadlines } = tablet;
  const hasCommand = androidHas(api, 'wifiModule');
  return {
    space: space && 'df /data',
    leftovers: inventory && `for d in ${STAGING_PREFIX}*; do [ -e $d ]; done`,
    ...(access.runsAndroid && {
      radio: radio && readRadioScript(api),
      ...(inventory && INVENTORY_COMMANDS),
      cap: inventory && hasCommand && READ_CAP,
      ...(live && hasCommand && { help: 'cmd wifi help', pid: FRAMEWORK_PID }),
      dump: dumpCommand(api, deadlines.dump),
    }),
    ...(access.seesFiles && storeCommands(tablet)),
  };
}

export function toSnapshot(tablet: AndroidTablet, parts: Parts<SnapshotPart>): Snapshot {
  const dumpText = parts.dump?.text ?? '';
  const dump = parseWifiDump(dumpText);
  const list = stateOf(tablet, dump, dumpText);
  return {
    store: tablet.access.seesFiles ? toStoreFiles(tablet, parts) : null,
    radio: parseRadio(parts.radio?.text ?? ''),
    list,
    loaded: list === 'answered' && dump ? dump.loaded : null,
    dump,
    freeBytes: parts.space?.exitCode === 0 ? parseFreeBytes(parts.space.text) : null,
    inventory: parseInventory(tablet.api, parts),
    hasLeftovers: parts.leftovers?.exitCode === 0,
    addNetworkFlags: parseAddNetworkFlags(parts.help?.text ?? ''),
    frameworkPid: parts.pid?.text.trim() ?? '',
    toldCap: parseToldCap(parts.cap?.text ?? ''),
  };
}

function stateOf(
  { access, store, probe }: AndroidTablet,
  dump: WifiDump | null,
  dumpText: string,
): ListState {
  if (!access.runsAndroid) return 'not-running';
  if (!dump) return serviceAnswered(dumpText) ? 'cut-off' : 'silent';
  if (dump.masksSsids || probe.build.masksSsids) return 'masked';
  if (!store.owner.needsRadio) return 'answered';
  return dump.isLoading ? 'loading' : dump.wifiEnabled ? 'answered' : 'radio-off';
}

/** One request, which changes nothing. */
export async function takeSnapshot(tablet: AndroidTablet, extras: Extras = {}): Promise<Snapshot> {
  return toSnapshot(tablet, await tablet.run(snapshotCommands(tablet, extras)));
}
