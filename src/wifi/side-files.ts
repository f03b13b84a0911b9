// The files beside a store: CA files of ours, and up to Android 7 the rest of each network.
import { hasCode } from '../common/errors.js';
import { atOnce } from '../common/pacing.js';
import { androidHas } from './android-versions.js';
import { caFilePath, caFolderFor, isOurCaFile } from './ca-file.js';
import { parsingConf } from './conf/conf-document.js';
import { confKey } from './conf/conf-key.js';
import type { NetworkProfile } from './network.js';
import { type IpChange, type IpConfig, parseIpConfig } from './side/ip-config.js';
import { javaHash } from './side/java-data.js';
import {
  type HistoryChange,
  type NetworkHistory,
  parseNetworkHistory,
} from './side/network-history.js';
import type { KeyForm, SideFiles, StoredNetwork, StoreEdit } from './store-document.js';
import { withOptions } from './store-options.js';
import { outdatesEvidence } from './verdict.js';

export const IP_CONFIG_PATH = '/data/misc/wifi/ipconfig.txt';
export const HISTORY_PATH = '/data/misc/wifi/networkHistory.txt';
/** From Android 8 these are ignored, and keep the passwords that they had before the update. */
export const OLD_CONF_PATHS = [
  '/data/misc/wifi/wpa_supplicant.conf',
  '/data/vendor/wifi/wpa/wpa_supplicant.conf',
];

/** It equals no proxy that a catalogue can want. */
export const UNKNOWN_PROXY = 'unknown, as ipconfig.txt is damaged';
const NO_FILE = Buffer.alloc(0);

export interface SideEdit {
  /** The store's networks before the edit. */
  networks: readonly StoredNetwork[];
  edit: StoreEdit;
  api: number;
}

interface ConfFiles {
  /** These two are `undefined` when damaged. */
  ipConfig: IpConfig | undefined;
  history: NetworkHistory | undefined;
  keyOf: (network: Parameters<typeof confKey>[0]) => string | undefined;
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
  if (androidHas(api, 'xmlStore') || !hasConfFiles(sideFiles)) return withCas;

  const { ipConfig, history, keyOf } = readConfFiles(sideFiles, networks);
  return withCas.map((network) => {
    const key = keyOf(network);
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
    ...(androidHas(change.api, 'xmlStore')
      ? oldConfsAfter(sideFiles, change.edit)
      : confFilesAfter(sideFiles, change)),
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
  const { ipConfig, history, keyOf } = readConfFiles(sideFiles, networks);
  const ipChanges: IpChange[] = [];
  const historyChanges: HistoryChange[] = [];
  const removed = new Set(edit.remove);
  const staleKeys = networks.flatMap((network, at) => (removed.has(at) && keyOf(network)) || []);
  for (const put of edit.put) {
    const { options } = put.network;
    const old = networks[put.replaces ?? -1];
    const key = keyOf(put.network);
    if (key === undefined) continue;
    const oldKey = (old && keyOf(old)) ?? key;
    if (options?.proxy !== undefined || oldKey !== key) ipChanges.push({ key, oldKey, options });
    // A record outlives its block, so even a new network can have one.
    if (!old) staleKeys.push(key);
    historyChanges.push({ key, clearsEvidence: outdatesEvidence(put, old) });
  }

  const files = new Map<string, Buffer>();
  const withRecords = staleKeys.filter((key) => ipConfig?.settingsOf(key));
  if (ipChanges.length + withRecords.length > 0) {
    // Records go by a short hash of the key, so a network that stays may share one.
    const inUse = new Set(
      networks.filter((_, at) => !removed.has(at)).map((one) => javaHash(keyOf(one) ?? '')),
    );
    const unused = withRecords.filter((key) => !inUse.has(javaHash(key)));
    const file = parseIpConfig(sideFiles[IP_CONFIG_PATH] ?? NO_FILE);
    files.set(IP_CONFIG_PATH, file.edit(ipChanges, unused));
  }
  if (history) files.set(HISTORY_PATH, history.edit(historyChanges));
  return files;
}

function hasConfFiles(sideFiles: SideFiles): boolean {
  return IP_CONFIG_PATH in sideFiles || HISTORY_PATH in sideFiles;
}

/** Two makers' builds put a dash in their keys. Whichever form the tablet has used is followed. */
function readConfFiles(sideFiles: SideFiles, networks: readonly StoredNetwork[]): ConfFiles {
  const ipConfig = unlessDamaged(() => parseIpConfig(sideFiles[IP_CONFIG_PATH] ?? NO_FILE));
  const history = unlessDamaged(() => parseNetworkHistory(sideFiles[HISTORY_PATH] ?? NO_FILE));
  const isUsed = (form: KeyForm): boolean =>
    networks.some((network) => {
      const key = confKey(network, form) ?? '';
      return history?.historyOf(key) ?? ipConfig?.settingsOf(key);
    });
  const isDashed =
    networks.some(({ hasDashedKey }) => hasDashedKey) ||
    (hasConfFiles(sideFiles) && !isUsed('plain') && isUsed('dashed'));
  return { ipConfig, history, keyOf: (network) => confKey(network, isDashed ? 'dashed' : 'plain') };
}

/** The sets of networks that Android 5 to 7 would give one proxy, though only some should have it. */
export function sharingAProxy(
  networks: readonly (NetworkProfile | StoredNetwork)[],
): (NetworkProfile | StoredNetwork)[][] {
  if (!networks.some(({ options }) => options?.proxy)) return [];
  const byHash = new Map<number, (NetworkProfile | StoredNetwork)[]>();
  for (const network of networks) {
    const hash = javaHash(confKey(network) ?? network.ssid);
    byHash.set(hash, [...(byHash.get(hash) ?? []), network]);
  }
  return [...byHash.values()].filter(
    (alike) => new Set(alike.map(({ options }) => options?.proxy ?? 'none')).size > 1,
  );
}

/** The networks in the conf files that Android 7 left behind, if those were read. */
export function networksInOldConfs(sideFiles: SideFiles): StoredNetwork[] {
  return OLD_CONF_PATHS.flatMap((path) => atOnce(parsingConf(sideFiles[path] ?? NO_FILE)).networks);
}

function oldConfsAfter(sideFiles: SideFiles, { removeFromOldConf }: StoreEdit): [string, Buffer][] {
  return OLD_CONF_PATHS.flatMap((path) => {
    const bytes = sideFiles[path];
    if (!bytes || !removeFromOldConf) return [];
    const conf = atOnce(parsingConf(bytes));
    const remove = conf.networks.flatMap(({ ssid }, at) => (removeFromOldConf.has(ssid) ? at : []));
    return [[path, conf.edit({ put: [], remove })]];
  });
}

function unlessDamaged<Parsed>(parse: () => Parsed): Parsed | undefined {
  try {
    return parse();
  } catch (error) {
    if (hasCode(error, 'STORE_UNPARSEABLE')) return undefined;
    throw error;
  }
}
