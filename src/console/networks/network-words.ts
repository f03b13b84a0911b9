import type { ImportField, Security } from '../api/types';

export const SECURITY_LABELS: Record<Security, string> = {
  wpa2: 'WPA2',
  wpa3: 'WPA3',
  eap: 'Enterprise',
  'eap-wpa3': 'WPA3-Enterprise',
  open: 'Open',
  owe: 'Enhanced Open',
  wep: 'WEP',
};

export const FIELD_LABELS: Record<ImportField, string> = {
  ssid: 'Network name (SSID)',
  password: 'Password',
  security: 'Security',
  hidden: 'Hidden',
  priority: 'Priority',
  groups: 'Groups',
  note: 'Note',
  eapMethod: 'EAP method',
  identity: 'Identity',
  anonymousIdentity: 'Anonymous identity',
  phase2: 'Phase 2',
  domain: 'Server domain',
  caCert: 'CA certificate',
  proxy: 'Proxy',
  proxyBypass: 'Proxy bypass',
  mac: 'MAC address',
  metered: 'Metered',
  autoJoin: 'Auto-join',
  ssidHex: 'SSID in hex',
  escaped: 'Export marker',
};

export function hasPassword(security: Security): boolean {
  return security !== 'open' && security !== 'owe';
}

export function isEnterprise(security: Security): boolean {
  return security === 'eap' || security === 'eap-wpa3';
}
