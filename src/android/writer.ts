import type { Ssid } from '../wifi/ssid.js';
import type { StoredNetwork, StoreEdit } from '../wifi/store-document.js';
import { WifleetError } from '../common/errors.js';
import type { Snapshot } from './read/snapshot.js';
import type { Check, Verification } from './verify.js';

/** An edit, with the networks that its positions count in. */
export interface Edit {
  edit: StoreEdit;
  found: readonly StoredNetwork[];
}

/** One way to change a tablet: by replacing its store, or by asking Android with `cmd wifi`. */
export interface Writer<Content> {
  readonly method: 'store' | 'live';
  /** Gets the tablet ready, and gives what it holds from now until `apply`. */
  prepare(): Promise<Snapshot>;
  /** Sends the change to the tablet. Nothing that Android reads is touched yet. */
  stage(content: Content): Promise<void>;
  /** Makes what was staged take effect, and looks until `check` passes or Android has said its last. */
  apply(check: Check): Promise<Applied>;
  /** Removes all that is ours, and leaves the switches as they were found. */
  cleanUp(): Promise<void>;
}

export interface Applied extends Verification {
  /** Neither the store nor Android's list shows any of the change. */
  isUntouched?: boolean;
  /** The networks that are not known to have their new password, though the list may not show it. */
  unconfirmed?: Ssid[];
  /** Android deleted a network to stay within this many. */
  seenCap?: number;
}

/** From `apply`: the tablet itself has said that it changed nothing. */
export class NotApplied extends WifleetError {
  constructor({ code, message, cure }: WifleetError) {
    super(code, message, { cure });
  }
}

export type WriteStep =
  'quiet' | 'install' | 'apply' | 'start' | 'reboot' | 'verify' | 'restore' | 'reconnect';

/** Where a writer tells how far it is. */
export interface WriteProgress {
  step(step: WriteStep): void;
  push(total: number, send: (onProgress: (sent: number) => void) => Promise<void>): Promise<void>;
  applied(done: number, total: number): void;
}
