import type { EapSettings, NetworkProfile, Security } from './network.js';
import type { Ssid } from './ssid.js';

/** One entry of a tablet's store, by meaning. */
export interface StoredNetwork {
  /** Empty when the entry has no readable SSID. */
  ssid: Ssid;
  /** `other` is a kind that the catalogue cannot hold, such as EAP-TLS or Passpoint. */
  security: Security | 'other';
  /** As in `NetworkProfile`; `null` when the tablet keeps it encrypted. */
  password: string | null;
  hidden: boolean;
  priority: number;
  /** `domain` is empty unless the entry checks the server against the system CAs. */
  eap: EapSettings | null;
  /** Android gave up on the network for good, as after a wrong password. */
  disabled: boolean;
  /** Why Android would drop this entry, if it would. Never quotes a secret. */
  defect?: string;
  /** For `other`: what the entry is, in a few words. */
  description?: string;
}

/** `replaces` and `remove` are positions in `StoreDocument.networks`. */
export interface StoreEdit {
  put: { network: NetworkProfile; replaces?: number }[];
  remove: number[];
}

/** A parsed store. Editing keeps everything that the edit does not name. */
export interface StoreDocument {
  readonly networks: readonly StoredNetwork[];
  /** The bytes of the edited store. The document itself does not change. */
  edit(changes: StoreEdit): Buffer;
}
