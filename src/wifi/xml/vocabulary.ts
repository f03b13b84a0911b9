// Names and numbers from AOSP's XmlUtil, WifiConfiguration and WifiEnterpriseConfig.
import type { EapMethod, Phase2Method, Security } from '../network.js';

interface SecurityKind {
  /** Ends the ConfigKey. */
  suffix: string;
  /** In a SecurityParamsList. */
  type: number;
  /** In AllowedKeyMgmt. */
  bits: number;
}

export const KINDS: Record<Security, SecurityKind> = {
  open: { suffix: 'NONE', type: 0, bits: 1 << 0 },
  wep: { suffix: 'WEP', type: 1, bits: 1 << 0 },
  wpa2: { suffix: 'WPA_PSK', type: 2, bits: 1 << 1 },
  eap: { suffix: 'WPA_EAP', type: 3, bits: (1 << 2) | (1 << 3) },
  wpa3: { suffix: 'SAE', type: 4, bits: 1 << 8 },
  owe: { suffix: 'OWE', type: 6, bits: 1 << 9 },
};

export const SUITE_B_BIT = 1 << 10;
export const WPA3_EAP_TYPE = 9;

export const EAP_METHOD_NUMBERS: Record<EapMethod, number> = { peap: 0, ttls: 2 };
export const PHASE2_NUMBERS: Record<Phase2Method, number> = {
  pap: 1,
  mschap: 2,
  mschapv2: 3,
  gtc: 4,
};

/** The first API level that knows each of these. */
export const SINCE = {
  xmlStore: 26,
  wpa3: 29,
  version3: 29,
  securityParams: 31,
  lenientKeys: 33,
  priority: 35,
} as const;

/** Every value that reading an entry looks at. */
export const READ_VALUES = [
  'ConfigKey',
  'SSID',
  'HiddenSSID',
  'Shared',
  'Priority',
  'FQDN',
  'AllowedKeyMgmt',
  'RequirePMF',
  'SecurityType',
  'IsAddedByAutoUpgrade',
  'PreSharedKey',
  'WEPKeys',
  'WEPTxKeyIndex',
  'SelectionStatus',
  'DisableReason',
  'EapMethod',
  'Phase2Method',
  'Identity',
  'AnonIdentity',
  'Password',
  'CaCert',
  'CaPath',
  'DomSuffixMatch',
] as const;

export type ReadName = (typeof READ_VALUES)[number] | 'SecurityParamsList';
