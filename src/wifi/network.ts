import type { Ssid } from './ssid.js';

export const SECURITY_TYPES = ['open', 'wep', 'wpa2', 'wpa3', 'owe', 'eap'] as const;
export const EAP_METHODS = ['peap', 'ttls'] as const;
export const PHASE2_METHODS = ['mschapv2', 'gtc', 'pap', 'mschap'] as const;

export type Security = (typeof SECURITY_TYPES)[number];
export type EapMethod = (typeof EAP_METHODS)[number];
export type Phase2Method = (typeof PHASE2_METHODS)[number];

export interface EapSettings {
  method: EapMethod;
  identity: string;
  /** Empty when there is none. */
  anonymousIdentity: string;
  phase2: Phase2Method;
  /** The server's certificate must be for this domain, and chain to one of the tablet's system CAs. */
  domain: string;
}

/** What a tablet is told about a network. */
export interface NetworkProfile {
  ssid: Ssid;
  security: Security;
  /** Empty for `open` and `owe`. A raw `wpa2` or `wep` key is its hex digits. */
  password: string;
  hidden: boolean;
  priority: number;
  eap: EapSettings | null;
}

export interface Network extends NetworkProfile {
  /** Sorted, with no repeats. */
  groups: string[];
  note: string;
}

/** The fields that a person or a file gave. One that is absent keeps its stored value. */
export interface NetworkPatch {
  security?: Security;
  password?: string;
  hidden?: boolean;
  priority?: number;
  groups?: string[];
  note?: string;
  eapMethod?: EapMethod;
  identity?: string;
  anonymousIdentity?: string;
  phase2?: Phase2Method;
  domain?: string;
}

export type NetworkField = 'ssid' | keyof NetworkPatch;

export function isRawPsk(password: string): boolean {
  return /^[0-9a-f]{64}$/i.test(password);
}

export function needsPassword(security: Security): boolean {
  return security !== 'open' && security !== 'owe';
}
