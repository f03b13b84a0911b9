// The files beside a store: CA files of ours, and up to Android 7 the rest of each network.
import { hasCode } from '../common/errors.js';
import { androidHas } from './android-versions.js';
import { caFilePath, caFolderFor, isOurCaFile } from './ca-file.js';
import { confKey } from './conf/conf-key.js';
import { type IpChange, parseIpConfig } from './side/ip-config.js';
import { type HistoryChange, parseNetworkHistory } from './side/network-history.js';
import type { SideFiles, StoredNetwork, StoreEdit } from './store-document.js';
import { withOptions } from './store-options.js';
import { outdatesEvidence } from './verdict.js';

export const IP_CONFIG_PATH = '/data/misc/wifi/ipconfig.txt';
export const HISTORY_PATH = '/data/misc/wifi/networkHistory.txt';

/** It equals no proxy that a catalogue can want. */
export const UNKNOWN_PROXY = 'unknown, as ipconfig.txt is damaged';
const NO_FILE = Buffer.alloc(0);

export interface SideEdit {
  /** The store's networks before the edit. */
  networks: readonly StoredNetwork[];
  edit: StoreEdit;
  api: number;
}

/**
 * The networks with what the files add to them. Android rewrites its two files in place, so one
 * may be cut short; that must not keep a tablet from getting its networks, and is no error here.
 */
export function withSideFiles(
  networks: readonly StoredNetwork[],
  sideFiles: SideFiles,
  api: number,
): StoredNetwork[] {
  const withCas = networks.map((network) => {
    const file = isOurCaFile(network.caPath) ? sideFiles[network.caPath] : undefined;
    return file ? withOptions(network, { caCert: file.toString() }) : network;
  });
  if (androidHas(api, 'xmlStore')) return withCas;

  const ipConfig = unlessDamaged(() => parseIpConfig(sideFiles[IP_CONFIG_PATH] ?? NO_FILE));
  const history = unlessDamaged(() => parseNetworkHistory(sideFiles[HISTORY_PATH] ?? NO_FILE));
  return withCas.map((network) => {
    const key = confKey(network);
    if (key === undefined) return network;
    const ip = ipConfig?.settingsOf(key);
    // Android 7 keeps a pin in its history. The block's bssid is then only its latest choice.
    return withOptions(
      { ...network, ...history?.historyOf(key), ...(ip?.staticIp && { staticIp: true }) },
      ipConfig ? (ip?.options ?? {}) : { proxy: UNKNOWN_PROXY },
    );
  });
}

/** The whole set after the edit. A file that does not change is the same Buffer. */
export function editSideFiles(sideFiles: SideFiles, change: SideEdit): SideFiles {
  const files = Object.entries(sideFiles).filter(([path]) => !isOurCaFile(path));
  const edited = [
    ...caFilesAfter(sideFiles, change),
    ...(androidHas(change.api, 'xmlStore') ? [] : confFilesAfter(sideFiles, change)),
  ];
  for (const [path, bytes] of edited) {
    const old = sideFiles[path];
    if (old || bytes.length > 0) files.push([path, old?.equals(bytes) ? old : bytes]);
  }
  return Object.fromEntries(files);
}

function caFilesAfter(
  sideFiles: SideFiles,
  { networks, edit, api }: SideEdit,
): Map<string, Buffer> {
  const { caFolder = caFolderFor(api) } = edit;
  const gone = new Set([...edit.remove, ...edit.put.map(({ replaces }) => replaces)]);
  const files = new Map<string, Buffer>();
  networks.forEach(({ caPath }, position) => {
    if (gone.has(position) || !isOurCaFile(caPath)) return;
    const file = sideFiles[caPath];
    if (file) files.set(caPath, file);
  });
  for (const pem of new Set(edit.put.map(({ network }) => network.options?.caCert))) {
    if (pem) files.set(caFilePath(pem, caFolder), Buffer.from(pem));
  }
  return files;
}

function confFilesAfter(sideFiles: SideFiles, { networks, edit }: SideEdit): Map<string, Buffer> {
  const ipChanges: IpChange[] = [];
  const historyChanges: HistoryChange[] = [];
  for (const put of edit.put) {
    const { options } = put.network;
    const old = networks[put.replaces ?? -1];
    const key = confKey(put.network);
    if (key === undefined) continue;
    const oldKey = (old && confKey(old)) ?? key;
    if (options?.proxy !== undefined || oldKey !== key) ipChanges.push({ key, oldKey, options });
    // A record outlives its block, so even a new network can have one.
    historyChanges.push({ key, clearsEvidence: outdatesEvidence(put, old) });
  }

  const files = new Map<string, Buffer>();
  if (ipChanges.length > 0) {
    files.set(IP_CONFIG_PATH, parseIpConfig(sideFiles[IP_CONFIG_PATH] ?? NO_FILE).edit(ipChanges));
  }
  const history = unlessDamaged(() => parseNetworkHistory(sideFiles[HISTORY_PATH] ?? NO_FILE));
  if (history) files.set(HISTORY_PATH, history.edit(historyChanges));
  return files;
}

function unlessDamaged<Parsed>(parse: () => Parsed): Parsed | undefined {
  try {
    return parse();
  } catch (error) {
    if (hasCode(error, 'STORE_UNPARSEABLE')) return undefined;
    throw error;
  }
}
