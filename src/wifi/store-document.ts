import type { FindingKind } from './finding.js';
import type { EapSettings, NetworkProfile, Security } from './network.js';
import type { Ssid } from './ssid.js';

/** AOSP's ConfigKey is `"Name"WPA_PSK`. Some vendors write and demand `"Name"-WPA_PSK`. */
export type KeyForm = 'plain' | 'dashed';

/** Files beside a store, by their absolute paths on the tablet. */
export type SideFiles = Readonly<Record<string, Buffer>>;

/** What an entry has. One that is absent is as Android has it when the store says nothing. */
export interface StoredOptions {
  /** The content of a CA file of ours, once `withSideFiles` has found it. */
  caCert?: string;
  proxy?: string;
  proxyBypass?: string;
  mac?: 'device' | 'random';
  metered?: boolean;
  autoJoin?: boolean;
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
  /** An EAP entry that names no CA at all, and so trusts any server. */
  hasNoCa?: boolean;
  options?: StoredOptions;
  /** Android's own numbers, where the entry has them. */
  macRandomizationSetting?: number;
  meteredOverride?: number;
  staticIp?: boolean;
  /** The one access point that it may join. */
  bssid?: string;
  /** Android gave up on the network for good, as after a wrong password. */
  disabled: boolean;
  /** Android's own constant, such as `NETWORK_SELECTION_DISABLED_BY_WRONG_PASSWORD`. */
  disabledReason?: string;
  everConnected?: boolean;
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
