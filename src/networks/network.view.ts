import type { EapMethod, Network, Phase2Method, Security } from '../wifi/network.js';
import { ssidLabel } from '../wifi/ssid.js';

export interface NetworkView {
  ssid: string;
  /** The SSID's exact bytes, and its id in the API. */
  ssidHex: string;
  security: Security;
  hidden: boolean;
  priority: number;
  groups: string[];
  note: string;
  eapMethod?: EapMethod;
  identity?: string;
  anonymousIdentity?: string;
  phase2?: Phase2Method;
  domain?: string;
  /** Only when secrets were asked for. */
  password?: string;
}

export function toNetworkView(network: Network): NetworkView {
  const { ssid, security, hidden, priority, groups, note, eap } = network;
  const view = { ssid: ssidLabel(ssid), ssidHex: ssid, security, hidden, priority, groups, note };
  if (!eap) return view;
  const { method, ...rest } = eap;
  return { ...view, eapMethod: method, ...rest };
}
