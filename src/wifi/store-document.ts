import type { FindingKind } from './finding.js';
import type { EapSettings, NetworkOptions, NetworkProfile, Security } from './network.js';
import type { Ssid } from './ssid.js';

/** AOSP's ConfigKey is `"Name"WPA_PSK`. Some vendors write and demand `"Name"-WPA_PSK`. */
export type KeyForm = 'plain' | 'dashed';

/** Files beside a store, by their absolute paths on the tablet. */
export type SideFiles = Readonly<Record<string, Buffer>>;

/** A store's bytes, and the files beside it. */
export interface Files {
  bytes: Buffer;
  sideFiles: SideFiles;
}

/** Whose certificates an EAP entry accepts. With neither a file nor a folder, it accepts any. */
export interface Trust {
  /** A path or a keystore reference. */
  caFile: string;
  caFolder: string;
  domain: string;
}

/** A setting that the catalogue has no field for. */
export interface Extra {
  /** In plain words. */
  name: string;
  /** It stays when the entry is edited in place. None stays when its security is written afresh. */
  survivesEdit: boolean;
}

/** One entry of a tablet's store, by meaning. */
export interface StoredNetwork {
  /** Empty when the entry has no readable SSID. */
  ssid: Ssid;
  /** `other` is a kind that the catalogue cannot hold, such as EAP-TLS or Passpoint. */
  security: Security | 'other';
  /** Further types that Android 12 has merged into the entry, which shares one password among them. */
  merged?: Security[];
  /** As in `NetworkProfile`; `null` when the tablet keeps it encrypted. */
  password: string | null;
  /** The passphrase in a `#psk="..."` comment, which need not belong to the key. */
  commentedPassphrase?: string;
  hidden: boolean;
  priority: number;
  eap: EapSettings | null;
  /** An EAP entry's CA, as a path or a keystore reference. Absent for Android's system CAs. */
  caPath?: string;
  /** Absent when `eap` says it all: Android's system CAs, and its domain. */
  trust?: Trust;
  /** The exact host names that an EAP entry demands of its server, besides its domain. */
  serverNames?: string[];
  /**
   * Only those that differ from an entry that says nothing. `caCert` is the content of a CA file
   * of ours, and comes from `withSideFiles`, as does the proxy of a conf file's entry.
   */
  options?: NetworkOptions;
  /** Android's own number, where it is not 0. */
  macRandomizationSetting?: number;
  staticIp?: boolean;
  /** The one access point that it may join. */
  bssid?: string;
  extras?: Extra[];
  /** A conf block for a network that the tablet itself makes, such as a hotspot. */
  isHosted?: boolean;
  /** A conf block for 802.1X with WEP, whose login reads like that of WPA. */
  isDynamicWep?: boolean;
  /** Android gave up on the network for good, as after a wrong password. */
  disabled: boolean;
  /** Android's own constant, such as `NETWORK_SELECTION_DISABLED_BY_WRONG_PASSWORD`. */
  disabledReason?: string;
  /** Absent when the store has no evidence of a join. */
  everConnected?: boolean;
  /** A WPA3 access point's Transition Disable has switched the entry's WPA2 off. */
  isWpa2Disabled?: boolean;
  /** Absent when Android itself, or wifleet's own store, made the entry. Root has the uid 0. */
  creator?: { uid: number; name: string };
  /** Up to Android 7.1: its id_str has the dashed form of the key. */
  hasDashedKey?: boolean;
  /** Why Android would drop this entry, if it would. Never quotes a secret. */
  defect?: string;
  /** The defect is in the SSID, the secret or the syntax, so that what was read cannot be trusted. */
  unusable?: boolean;
  /** For `other`: what the entry is, in a few words. */
  description?: string;
}

export interface Put {
  network: NetworkProfile;
  /** A position in `StoreDocument.networks`. */
  replaces?: number;
  /** The finding that this repairs. The diff always gives it. */
  cause?: FindingKind;
  /** For `changed`: the fields that differ. Empty for any other cause. */
  fields?: string[];
}

export interface StoreEdit {
  put: Put[];
  /** Positions in `StoreDocument.networks`. */
  remove: number[];
  /** For new entries. By default they follow the store's. */
  keyForm?: KeyForm;
  /** Where CA files of ours go on this tablet. By default, `caFolderFor(api)`. */
  caFolder?: string;
  /** The networks to take out of a conf file that Android 7 left behind. */
  removeFromOldConf?: ReadonlySet<Ssid>;
}

/** A parsed store. Editing keeps everything that the edit does not name. */
export interface StoreDocument {
  readonly networks: readonly StoredNetwork[];
  /** `null` when no entry shows it. */
  readonly keyForm: KeyForm | null;
  /** Why this Android would load no network at all from the store. Never quotes a secret. */
  readonly fatalDefect?: string;
  /** The bytes of the edited store. The document itself does not change. */
  edit(changes: StoreEdit): Buffer;
}

/** A tablet would send with its first key, which the access point does not expect. */
export const LATER_WEP_KEY = 'WEP with a key index other than the first';

/** The credentials of an entry that the catalogue cannot hold. */
export function otherKind(
  description: string,
): Pick<StoredNetwork, 'security' | 'password' | 'eap' | 'description'> {
  return { security: 'other', password: '', eap: null, description };
}

/** Equal for two entries that Android would join in the same way, however each is spelt. */
export function meaningOf({ ssid, security, password, hidden, options }: StoredNetwork): string {
  return JSON.stringify([ssid, security, password, hidden, options?.proxy, options?.caCert]);
}
