// What differs between versions of Android. No other file compares API levels.

/** A later Android is read as this one, and never written. */
export const NEWEST_API = 36;
/** The last version whose store is a conf file. */
export const CONF_API = 25;

const RELEASES = { 27: '8.1', 29: '10', 30: '11' } as const;

/** The first API level that has each trait, and the last one if it has gone again. */
const TRAITS = {
  // Android 5.0 is left out, because it cannot list more than about a hundred networks.
  supported: [22],
  newerThanWifleet: [NEWEST_API + 1],

  // The shell's tools
  /** `md5sum`, `settings list`, and a `sleep` that takes fractions. */
  toybox: [23],
  /** Android 5 has no `pidof`, and the one of stock 6 matches every process. */
  workingPidof: [24],
  statFormat: [24],
  dumpTimeout: [24],
  /** The interface may show a random MAC address in place of the tablet's own. */
  randomInterfaceMac: [28],

  // adb
  /** "Always allow" lapses after some days without a connection (AdbDebuggingManager). */
  adbTrustExpires: [29],
  /** The developer option "Disable adb authorization timeout". */
  adbExpirySwitch: [30],

  // The store
  xmlStore: [26],
  storeVersion3: [29],
  /** DataIntegrityChecker keeps a checksum beside the store. */
  checksumSidecar: [29, 29],
  vendorSupplicant: [28],
  /** Wi-Fi is an updatable module, with a folder of its own and `cmd wifi add-network`. */
  wifiModule: [30],
  systemServerLabel: [33],
  /** Entries list their security types, are validated on load, and are merged within a family. */
  securityParams: [31],
  /** An entry loads whatever its ConfigKey. */
  lenientKeys: [33],

  // What a network can be
  metered: [27],
  wpa3: [29],
  domainLists: [29],
  randomMac: [29],
  autoJoin: [30],
  /** It picks WPA3 at a mixed access point, and then refuses a raw key. */
  rawKeyFailsWithWpa3: [31, 32],
  hexSsids: [34],
  priority: [35],

  // `cmd wifi add-network`
  onlyRootAdds: [33, 34],
  /** The help of `add-network` offers `-h` and `-r`. */
  addsHidden: [31],
  /** WifiShellCommand.setAutoJoin picks any entry of that SSID. */
  autoJoinHitsNamesakes: [30, 34],
  /** Before this, an entry that is pinned to one access point stays so when it is added again. */
  addClearsBssid: [34],
  /** It only queues the change, and the store is written some seconds later. */
  queuesAdds: [35],
  /** WifiConfigManager.removeExcessNetworks counts every entry as an app's. */
  capsEveryNetwork: [33, 33],
  /** It counts the entries that apps made, and those that root added since the last restart. */
  capsAppNetworks: [34],
} satisfies Record<string, [from: number, to?: number]>;

export type Trait = keyof typeof TRAITS;
export type OptionTrait = 'metered' | 'randomMac' | 'autoJoin';

export function androidHas(api: number, trait: Trait): boolean {
  const [from, to = Infinity]: [number, number?] = TRAITS[trait];
  return api >= from && api <= to;
}

/** The version that brought a network's option, as people know it. */
export function firstRelease(trait: OptionTrait): string {
  return RELEASES[TRAITS[trait][0] as keyof typeof RELEASES];
}
