// What we write into an entry. Up to Android 10, one unknown name loses every network in the file.
import { isRawPsk, type EapSettings, type NetworkProfile } from '../network.js';
import { derivePskSync } from '../psk.js';
import { isHexWepKey, SYSTEM_CA_PATH, xmlCanCarry, xmlSsidText } from '../support.js';
import {
  absent,
  bitSets,
  scalars,
  section,
  stringArray,
  strings,
  type Elements,
} from './values.js';
import { EAP_METHOD_NUMBERS, KINDS, PHASE2_NUMBERS, SINCE } from './vocabulary.js';

const STATUS_ENABLED = 2;
const SYSTEM_UID = 1000;
const PROTOCOL_RSN = 0b10;
const AUTH_OPEN_AND_SHARED = 0b11;

/** Android deletes the networks of an app with that app, so ours belong to the system. */
export const OWNER = {
  ...scalars({ CreatorUid: SYSTEM_UID }),
  ...strings({ CreatorName: `android.uid.system:${SYSTEM_UID}` }),
};

export const ENABLED = strings({
  SelectionStatus: 'NETWORK_SELECTION_ENABLED',
  DisableReason: 'NETWORK_SELECTION_ENABLE',
});

export const DHCP = strings({ IpAssignment: 'DHCP', ProxySettings: 'NONE' });

export function configKey(network: NetworkProfile): string {
  return ssidValue(network) + KINDS[network.security].suffix;
}

/** All that goes into the ConfigKey, and the cipher choices that belong to one kind of security. */
export function identityValues(network: NetworkProfile, api: number): Elements {
  const { security } = network;
  const { bits, type } = KINDS[security];
  const params = section('SecurityParams', scalars({ SecurityType: type }));
  return {
    ...strings({ ConfigKey: configKey(network), SSID: ssidValue(network) }),
    ...scalars({ Shared: true }),
    ...bitSets({ AllowedKeyMgmt: bits }),
    ...absent('RequirePMF', 'AllowedProtocols', 'AllowedAuthAlgos', 'SecurityParamsList'),
    ...absent('AllowedGroupCiphers', 'AllowedPairwiseCiphers'),
    ...absent('AllowedGroupMgmtCiphers', 'AllowedSuiteBCiphers'),
    ...absent('FQDN', 'ProviderFriendlyName', 'IsLegacyPasspointConfig'),
    ...(security === 'wep' && bitSets({ AllowedAuthAlgos: AUTH_OPEN_AND_SHARED })),
    ...((security === 'wpa3' || security === 'owe') && {
      ...scalars({ RequirePMF: true }),
      ...bitSets({ AllowedProtocols: PROTOCOL_RSN }),
    }),
    ...(api >= SINCE.securityParams && section('SecurityParamsList', params)),
  };
}

export function settingValues(network: NetworkProfile, api: number): Elements {
  return {
    ...absent('PreSharedKey', 'WEPKeys', 'WEPTxKeyIndex'),
    ...secretValues(network),
    ...scalars({ HiddenSSID: network.hidden, Status: STATUS_ENABLED }),
    ...(api >= SINCE.priority && scalars({ Priority: network.priority })),
  };
}

export function enterpriseValues(eap: EapSettings, password: string): Elements {
  return {
    ...strings({
      Identity: eap.identity,
      AnonIdentity: eap.anonymousIdentity,
      Password: password,
      CaPath: SYSTEM_CA_PATH,
      DomSuffixMatch: eap.domain,
    }),
    ...scalars({
      EapMethod: EAP_METHOD_NUMBERS[eap.method],
      Phase2Method: PHASE2_NUMBERS[eap.phase2],
    }),
    // Any other way to check the server would widen or defeat ours.
    ...absent('CaCert', 'SubjectMatch', 'AltSubjectMatch', 'AppInstalledRootCaCert'),
    ...absent('TrustOnFirstUse', 'UserApproveNoCaCert'),
  };
}

function secretValues(network: NetworkProfile): Elements {
  const { security, password } = network;
  if (security === 'wpa2') return strings({ PreSharedKey: pskValue(network) });
  if (security === 'wpa3') return strings({ PreSharedKey: `"${password}"` });
  if (security !== 'wep') return {};
  return {
    ...stringArray('WEPKeys', [wepValue(password), '', '', '']),
    ...scalars({ WEPTxKeyIndex: 0 }),
  };
}

// The supplicant refuses control characters, and from Android 12 a passphrase of 8 bytes but
// fewer characters is dropped (WifiConfigurationUtil.validatePassword). Its key works everywhere.
function pskValue({ ssid, password }: NetworkProfile): string {
  if (isRawPsk(password)) return password;
  const fits = /^\P{Cc}{8,}$/u.test(password) && Buffer.byteLength(password) <= 63;
  return fits && xmlCanCarry(password) ? `"${password}"` : derivePskSync(ssid, password);
}

function wepValue(password: string): string {
  if (isHexWepKey(password)) return password;
  return xmlCanCarry(password) ? `"${password}"` : Buffer.from(password).toString('hex');
}

function ssidValue({ ssid }: NetworkProfile): string {
  const text = xmlSsidText(ssid);
  return text === undefined ? ssid : `"${text}"`;
}
