import type { LoadedNetworks } from '../wifi/diff.js';
import { dumpCommand, parseWifiDump, serviceAnswered, type WifiDump } from './dumpsys.js';
import { type FileFacts, fileFactsScript, parseFileFacts, parseFreeBytes } from './file-facts.js';
import { type Inventory, INVENTORY_COMMANDS, parseInventory } from './inventory.js';
import { parseRadio, type RadioState, readRadioScript } from './radio.js';
import { commandFailed } from './root.js';
import type { Commands, Parts } from './script.js';
import { storeBytes, storeCommands, type StorePart } from './store-files.js';
import type { AndroidTablet } from './tablet.js';

/** Whether Android's list of networks can be taken for an answer, and if not, why. */
export type ListState = 'answered' | 'radio-off' | 'loading' | 'cut-off' | 'silent';

/** A tablet's store and what Android makes of it, at one moment. */
export interface Snapshot {
  /** Empty without root. */
  bytes: Buffer;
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
}

/** What to read besides the store and Android's list. */
export interface Extras {
  radio?: boolean;
  space?: boolean;
  inventory?: boolean;
}

export type SnapshotPart = StorePart | 'radio' | 'space' | 'mac' | 'battery' | 'dump' | 'facts';

/** The dump comes first, so that the file is never older than the list it is checked with. */
export function snapshotCommands(
  tablet: AndroidTablet,
  extras: Extras = {},
): Commands<SnapshotPart> {
  const { api, store, deadlines } = tablet;
  const runsAndroid = !tablet.inRecovery;
  const facts = fileFactsScript('$f', store.folder, api >= 24 && runsAndroid);
  return {
    radio: extras.radio === true && runsAndroid && readRadioScript(api),
    space: extras.space === true && 'df /data',
    ...(extras.inventory && runsAndroid && INVENTORY_COMMANDS),
    dump: runsAndroid && dumpCommand(api, deadlines.dump),
    ...(tablet.root && { ...storeCommands(tablet), facts: `[ -e $f ] && { ${facts}; }` }),
  };
}

export function toSnapshot(tablet: AndroidTablet, parts: Parts<SnapshotPart>): Snapshot {
  const bytes = tablet.root ? storeBytes(tablet, parts) : Buffer.alloc(0);
  const file = parseFileFacts(parts.facts?.text ?? '', tablet.store.fileName);
  if (!file && parts.store?.bytes.length) {
    throw commandFailed(`show the owner of ${tablet.storePath}`, parts.facts?.text ?? '');
  }
  const dumpText = parts.dump?.text ?? '';
  const dump = parseWifiDump(dumpText);
  const list = dump ? stateOf(dump, tablet) : serviceAnswered(dumpText) ? 'cut-off' : 'silent';
  return {
    bytes,
    file,
    radio: parseRadio(parts.radio?.text ?? ''),
    list,
    loaded: list === 'answered' && dump ? dump.loaded : null,
    dump,
    freeBytes: parts.space?.exitCode === 0 ? parseFreeBytes(parts.space.text) : null,
    inventory: parseInventory(tablet.api, parts),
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
