import type { Deadlines } from '../../common/deadlines.js';
import type { Stepwise } from '../../common/pacing.js';
import type { StoreDocument } from '../../wifi/store-document.js';
import type { RadioState } from '../read/radio.js';

/** The process that holds a store in memory, and overwrites the file from there. Methods give scripts. */
export interface StoreOwner {
  /** For messages. */
  readonly name: string;
  readonly startDeadline: keyof Deadlines;
  /** Android lists the networks only while Wi-Fi is on. */
  readonly needsRadio: boolean;
  readonly process: string;
  /** The init services that it may run under. */
  readonly services: readonly string[];
  /** A shell condition that it has started, where its process being there is too early. */
  readonly isUp?: string;
  /** Run again and again while it is slow to start. */
  readonly whileStarting?: string;
  stop(found: RadioState): string;
  /** Makes it load the store, whatever state the tablet was found in. */
  start(found: RadioState): string;
  /** From stopped or started, back to how the tablet was found. */
  restore(found: RadioState): string;
  /** Whether `start` already leaves the tablet as it was found. */
  startRestores(found: RadioState): boolean;
}

/** Where and how a range of Android versions keeps its networks. */
export interface WifiStore {
  readonly format: 'conf' | 'xml';
  readonly folder: string;
  readonly fileName: string;
  /** The first is the one we give the file; Android's own saves may leave another. */
  readonly uids: readonly [number, ...number[]];
  readonly gid: number;
  readonly mode: number;
  /** Only for where `restorecon` cannot work it out. */
  readonly label: string;
  readonly owner: StoreOwner;
  readonly holdsDerivedKeys: boolean;
  /** Android's files that hold the rest of each network, and that it reads along with the store. */
  readonly sidePaths: readonly string[];
  /** A leftover that Android reads in place of the store. */
  readonly shadowSuffix: string | null;
  /** A file that would make Android reject a new store, and that it makes again by itself. */
  readonly sidecarSuffix: string | null;
  /** What Android copies when there is no store yet. */
  readonly templatePath: string | null;
  /** What Android starts from when there is no store, given the template if it has one. */
  blank(template: Buffer): Buffer;
  parsing(bytes: Buffer): Stepwise<StoreDocument>;
}

export const SYSTEM_ID = 1000;
export const WIFI_ID = 1010;
