import { caOf } from '../wifi/certificate.js';
import type {
  EapMethod,
  Network,
  NetworkOptions,
  Phase2Method,
  Security,
} from '../wifi/network.js';
import { ssidLabel } from '../wifi/ssid.js';
import { type CaView, toCaView } from './ca.view.js';

/** An option is there only when it is set. */
export interface NetworkView extends NetworkOptions {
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
  /** What `caCert` holds. */
  ca?: CaView;
  /** Only when secrets were asked for. */
  password?: string;
}

export function toNetworkView(network: Network): NetworkView {
  const { ssid, security, hidden, priority, groups, note, eap, options } = network;
  const view = { ssid: ssidLabel(ssid), ssidHex: ssid, security, hidden, priority, groups, note };
  if (!eap) return { ...view, ...options };
  const { method, ...rest } = eap;
  const ca = caOf(network);
  return { ...view, eapMethod: method, ...rest, ...options, ...(ca && { ca: toCaView(ca) }) };
}
