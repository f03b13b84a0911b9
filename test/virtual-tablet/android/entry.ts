// A saved network as the framework holds it, whichever store it came from.

export type Security = 'open' | 'wep' | 'wpa2' | 'wpa3' | 'owe' | 'eap';

export interface Credentials {
  ssid: Buffer;
  name: string;
  security: Security;
  /** The passphrase or key as stored, without quotes; empty when there is none. */
  secret: string;
  hidden: boolean;
}

export interface IpOptions {
  proxy?: { host: string; port: number; exclusions: string } | { pac: string };
  staticIp?: { address: string; prefix: number; gateway?: string; dns: string[] };
}

export interface NetworkOptions extends IpOptions {
  mac: 'factory' | 'random' | 'daily';
  /** Undefined when Android detects it. */
  metered?: boolean;
  autoJoin: boolean;
  bssid?: string;
}

export interface Enterprise {
  method: string;
  phase2: string;
  identity: string;
  domain: string;
  caFile: string;
  caFolder: string;
  wpa3: boolean;
}

/** NetworkSelectionStatus, and the counters that go with it. */
export interface Status {
  disabled?: 'temporary' | 'permanent';
  /** What follows NETWORK_SELECTION_DISABLED_. */
  reason?: string;
  everConnected: boolean;
  validated: boolean;
  associations: number;
  noInternetReports: number;
  failures: number;
}

/** One of SecurityParamsList, from Android 12. */
export interface SecurityType {
  type: number;
  upgraded: boolean;
  /** Set by a WPA3 access point's Transition Disable. */
  disabled?: boolean;
}

export interface Entry {
  /** Given when the framework takes the entry in, and kept until it loads again. */
  id: number;
  network: Credentials;
  options: NetworkOptions;
  enterprise?: Enterprise;
  types: SecurityType[];
  status: Status;
  configKey: string;
  /** WifiConfiguration.SSID: quoted text, or bare hex. */
  shownSsid: string;
  priority: number;
  /** The app that suggests it. Such an entry is in no store. */
  suggestedBy?: string;
  /** Kept in the file, and unknown to the framework. */
  skipped?: boolean;
}

export interface LoadedNetwork extends Credentials, NetworkOptions {
  enterprise?: Enterprise;
  /** The content of the CA file, if the supplicant can read it. */
  caCert?: string;
  status: Status;
}

export const NO_ID = -1;
export const PLAIN: NetworkOptions = { mac: 'factory', autoJoin: true };
export const UNTRIED: Status = {
  everConnected: false,
  validated: false,
  associations: 0,
  noInternetReports: 0,
  failures: 0,
};

export function enabled(status: Status): Status {
  return { ...status, disabled: undefined, reason: undefined, failures: 0 };
}

export function unquote(value: string): string {
  return /^".*"$/s.test(value) ? value.slice(1, -1) : value;
}

export function hasRawKey({ network }: Entry): boolean {
  return network.security === 'wpa2' && /^[0-9a-f]{64}$/i.test(network.secret);
}
