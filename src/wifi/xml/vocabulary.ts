// Names and numbers from AOSP's XmlUtil, WifiConfiguration and WifiEnterpriseConfig.
import { EXTRAS } from '../losses.js';
import type { EapMethod, Phase2Method, Security } from '../network.js';
import type { Extra } from '../store-document.js';
import { OPTION_TAGS } from '../store-options.js';
import { scalars, strings } from './values.js';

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
  'eap-wpa3': { suffix: 'WPA3_EAP', type: 9, bits: (1 << 2) | (1 << 3) },
  wpa3: { suffix: 'SAE', type: 4, bits: 1 << 8 },
  owe: { suffix: 'OWE', type: 6, bits: 1 << 9 },
};

export const SUITE_B_BIT = 1 << 10;
export const PROTOCOL_RSN = 0b10;

export const EAP_METHOD_NUMBERS: Record<EapMethod, number> = { peap: 0, ttls: 2 };
export const PHASE2_NUMBERS: Record<Phase2Method, number> = {
  pap: 1,
  mschap: 2,
  mschapv2: 3,
  gtc: 4,
};

/** Values of WifiEnterpriseConfiguration that the catalogue has no field for. */
export const ENTERPRISE_EXTRAS = {
  SubjectMatch: EXTRAS.serverNames,
  AltSubjectMatch: EXTRAS.serverNames,
  TrustOnFirstUse: { name: 'its trust on first use', survivesEdit: false },
  UserApproveNoCaCert: {
    name: 'its permission to connect without a CA certificate',
    survivesEdit: false,
  },
  ClientCert: EXTRAS.clientCertificate,
  PrivateKeyId: EXTRAS.clientCertificate,
  KeyChainAlias: EXTRAS.clientCertificate,
  Ocsp: { name: "its check of the certificate's status", survivesEdit: true },
  MinimumTlsVersion: { name: 'its lowest TLS version', survivesEdit: true },
  DecoratedIdentityPrefix: { name: "its identity's prefix", survivesEdit: true },
} satisfies Record<string, Extra>;

const NAMES = [
  ...(['ConfigKey', 'SSID', 'HiddenSSID', 'Shared', 'Priority', 'FQDN', 'BSSID'] as const),
  ...([
    'AllowedKeyMgmt',
    'AllowedProtocols',
    'RequirePMF',
    'SecurityType',
    'IsAddedByAutoUpgrade',
  ] as const),
  ...([
    'PreSharedKey',
    'WEPKeys',
    'WEPTxKeyIndex',
    'MacRandomizationSetting',
    'MeteredOverride',
  ] as const),
  ...(['IsEnabled', 'CreatorUid', 'CreatorName'] as const),
  ...(['SelectionStatus', 'DisableReason', 'HasEverConnected'] as const),
  ...([
    'IpAssignment',
    'ProxySettings',
    'ProxyHost',
    'ProxyPort',
    'ProxyExclusionList',
    'ProxyPac',
  ] as const),
  ...(['EapMethod', 'Phase2Method', 'Identity', 'AnonIdentity', 'Password'] as const),
  ...(['CaCert', 'CaPath', 'DomSuffixMatch'] as const),
] as const;

/** Every value that reading an entry looks at. */
export const READ_VALUES = [...NAMES, ...OPTION_TAGS, ...Object.keys(ENTERPRISE_EXTRAS)];

/** Values that most entries have, and that read the same as none. */
export const BLANK_VALUES = Object.values({
  ...scalars({ HiddenSSID: false, RequirePMF: false, Shared: true, AutoJoinEnabled: true }),
  ...scalars({ Priority: 0, WEPTxKeyIndex: 0, MacRandomizationSetting: 0, MeteredOverride: 0 }),
  ...scalars({ HasEverConnected: false, IsAddedByAutoUpgrade: false, IsEnabled: true }),
  ...scalars({ CreatorUid: 1000 }),
  ...strings({ CreatorName: 'android.uid.system:1000' }),
  ...strings({
    SelectionStatus: 'NETWORK_SELECTION_ENABLED',
    DisableReason: 'NETWORK_SELECTION_ENABLE',
  }),
  ...strings({ IpAssignment: 'DHCP', ProxySettings: 'NONE' }),
});

export type ReadName =
  (typeof NAMES)[number] | keyof typeof ENTERPRISE_EXTRAS | 'SecurityParamsList';
