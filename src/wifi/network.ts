import type { Ssid } from './ssid.js';

export const SECURITY_TYPES = ['open', 'wep', 'wpa2', 'wpa3', 'owe', 'eap', 'eap-wpa3'] as const;
export const EAP_METHODS = ['peap', 'ttls'] as const;
export const PHASE2_METHODS = ['mschapv2', 'gtc', 'pap', 'mschap'] as const;
export const MAC_CHOICES = ['device', 'random'] as const;

export type Security = (typeof SECURITY_TYPES)[number];
export type EapMethod = (typeof EAP_METHODS)[number];
export type Phase2Method = (typeof PHASE2_METHODS)[number];
export type MacChoice = (typeof MAC_CHOICES)[number];

export interface EapSettings {
  method: EapMethod;
  identity: string;
  /** Empty when there is none. */
  anonymousIdentity: string;
  phase2: Phase2Method;
  /** The server's certificate must be for this domain, and chain to `caCert` or a system CA. */
  domain: string;
}

/** Each is described once, in options.ts. Values are canonical, so `===` compares them. */
export interface NetworkOptions {
  /** PEM. Absent: the system's CAs, or one that the tablet's entry already has for the domain. */
  caCert?: string;
  /** `host:port`, the URL of a PAC file, or `none`. Absent: the tablet's own setting stays. */
  proxy?: string;
  /** Lower-case hosts with bare commas between them. Only beside a `host:port` proxy. */
  proxyBypass?: string;
  /** Absent: the tablet's own setting stays, and a new entry has the device's address. */
  mac?: MacChoice;
  /** Absent: the tablet's own setting stays. */
  metered?: boolean;
  /** Absent: yes. The catalogue therefore keeps only `false`. */
  autoJoin?: boolean;
}

export type OptionName = keyof NetworkOptions;

/** `null` clears an option. */
export type OptionsPatch = { [Name in OptionName]?: NetworkOptions[Name] | null };

/** What a tablet is told about a network. */
export interface NetworkProfile {
  ssid: Ssid;
  security: Security;
  /** Empty for `open` and `owe`. A raw `wpa2` or `wep` key is its hex digits. */
  password: string;
  hidden: boolean;
  priority: number;
  eap: EapSettings | null;
  /** Absent when the network uses none. */
  options?: NetworkOptions;
}

export interface Network extends NetworkProfile {
  /** Sorted, with no repeats. */
  groups: string[];
  note: string;
}

/** The fields that a person or a file gave. One that is absent keeps its stored value. */
export interface NetworkPatch extends OptionsPatch {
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
  return password.length === 64 && /^[0-9a-f]+$/i.test(password);
}

export function needsPassword(security: Security): boolean {
  return security !== 'open' && security !== 'owe';
}

export function isEap(security: string | undefined): security is 'eap' | 'eap-wpa3' {
  return security === 'eap' || security === 'eap-wpa3';
}
