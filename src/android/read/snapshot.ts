import type { LoadedNetworks } from '../../wifi/diff.js';
import { dumpCommand, parseWifiDump, serviceAnswered, type WifiDump } from './dumpsys.js';
import { type FileFacts, parseFileFacts, parseFreeBytes } from './file-facts.js';
import { type Inventory, INVENTORY_COMMANDS, parseInventory } from './inventory.js';
import {
  type AddNetworkSupport,
  offerCommands,
  type OfferPart,
  parseOffer,
} from './add-network-support.js';
import { parseRadio, type RadioState, readRadioScript } from './radio.js';
import { commandFailed } from '../shell/root.js';
import type { Commands, Parts } from '../shell/script.js';
import {
  caFolderOf,
  factsScript,
  storeCommands,
  type StoreFiles,
  type StorePart,
  toStoreFiles,
} from './store-files.js';
import type { AndroidTablet } from '../tablet.js';

/** Whether Android's list of networks can be taken for an answer, and if not, why. */
export type ListState = 'answered' | 'radio-off' | 'loading' | 'cut-off' | 'silent';

/** A tablet's store and what Android makes of it, at one moment. Without root, the files are empty. */
export interface Snapshot extends StoreFiles {
  caFolder: string;
  /** `null` when Android has made no store yet, and without root. */
  file: FileFacts | null;
  /** `null` when it was not asked for, or Android is not running. */
  radio: RadioState | null;
  list: ListState;
  /** `null` unless the list is `answered`. */
  loaded: LoadedNetworks | null;
  /** Up to Android 7.1 it holds the last list that was loaded, even while Wi-Fi is off. */
  dump: WifiDump | null;
  freeBytes: number | null;
  inventory: Inventory;
  /** `null` when it was not asked for, or we may not add networks with `cmd wifi`. */
  offer: AddNetworkSupport | null;
}

/** What to read besides the store and Android's list. */
export interface Extras {
  radio?: boolean;
  space?: boolean;
  inventory?: boolean;
  offer?: boolean;
}

export type SnapshotPart =
  StorePart | 'radio' | 'space' | 'mac' | 'battery' | OfferPart | 'dump' | 'facts';

/** The dump comes first, so that the file is never older than the list it is checked with. */
export function snapshotCommands(
  tablet: AndroidTablet,
  extras: Extras = {},
): Commands<SnapshotPart> {
  const { api, store, deadlines } = tablet;
  const runsAndroid = !tablet.inRecovery;
  const facts = factsScript(tablet, '$f', store.folder);
  return {
    radio: extras.radio === true && runsAndroid && readRadioScript(api),
    space: extras.space === true && 'df /data',
    ...(extras.inventory && runsAndroid && INVENTORY_COMMANDS),
    ...(extras.offer && runsAndroid && offerCommands(api)),
    dump: runsAndroid && dumpCommand(api, deadlines.dump),
    ...(tablet.root && { ...storeCommands(tablet), facts: `[ -e $f ] && { ${facts}; }` }),
  };
}

export function toSnapshot(tablet: AndroidTablet, parts: Parts<SnapshotPart>): Snapshot {
  const files = tablet.root
    ? toStoreFiles(tablet, parts)
    : { bytes: Buffer.alloc(0), sideFiles: {} };
  const file = parseFileFacts(parts.facts?.text ?? '', tablet.store.fileName);
  if (!file && parts.store?.bytes.length) {
    throw commandFailed(`show the owner of ${tablet.storePath}`, parts.facts?.text ?? '');
  }
  const dumpText = parts.dump?.text ?? '';
  const dump = parseWifiDump(dumpText);
  const list = dump ? stateOf(dump, tablet) : serviceAnswered(dumpText) ? 'cut-off' : 'silent';
  return {
    ...files,
    caFolder: caFolderOf(tablet, parts),
    file,
    radio: parseRadio(parts.radio?.text ?? ''),
    list,
    loaded: list === 'answered' && dump ? dump.loaded : null,
    dump,
    freeBytes: parts.space?.exitCode === 0 ? parseFreeBytes(parts.space.text) : null,
    inventory: parseInventory(tablet.api, parts),
    offer: parseOffer(parts),
  };
}

function stateOf({ wifiEnabled, isLoading }: WifiDump, { store }: AndroidTablet): ListState {
  if (!store.owner.needsRadio) return 'answered';
  return isLoading ? 'loading' : wifiEnabled ? 'answered' : 'radio-off';
}

/** One request, which changes nothing. */
export async function takeSnapshot(tablet: AndroidTablet, extras: Extras = {}): Promise<Snapshot> {
  return toSnapshot(tablet, await tablet.run(snapshotCommands(tablet, extras)));
}
