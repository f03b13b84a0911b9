// What we write into an entry. Up to Android 10, one unknown name loses every network in the file.
import { androidHas } from '../android-versions.js';
import { isRawPsk, type EapSettings, type NetworkProfile, type Security } from '../network.js';
import { parseProxy } from '../proxy.js';
import { derivePskSync } from '../psk.js';
import type { KeyForm, Trust } from '../store-document.js';
import { isHexWepKey, xmlCanCarry, xmlTakesPassphrase } from '../support.js';
import { configKey, ssidValue } from './config-key.js';
import {
  absent,
  bitSets,
  scalars,
  section,
  stringArray,
  strings,
  type Elements,
} from './values.js';
import { EAP_METHOD_NUMBERS, KINDS, PHASE2_NUMBERS, PROTOCOL_RSN } from './vocabulary.js';

/** The store that an entry is written for. */
export interface Target {
  api: number;
  keyForm: KeyForm;
  caFolder: string;
}

const STATUS_ENABLED = 2;
const SYSTEM_UID = 1000;
const NEEDS_PMF: Security[] = ['wpa3', 'owe', 'eap-wpa3'];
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

export const DHCP = strings({ IpAssignment: 'DHCP' });

/** What an entry says of joins that it never made, by section. */
export const NO_EVIDENCE = {
  configuration: scalars({ ValidatedInternetAccess: false, NumAssociation: 0 }),
  status: scalars({ HasEverConnected: false, HasEverValidatedInternetAccess: false }),
};

/** All that goes into the ConfigKey, and the cipher choices that belong to one kind of security. */
export function identityValues(network: NetworkProfile, { api, keyForm }: Target): Elements {
  const { security } = network;
  const { bits, type } = KINDS[security];
  const params = section('SecurityParams', scalars({ SecurityType: type }));
  return {
    ...strings({ ConfigKey: configKey(network, api, keyForm), SSID: ssidValue(network) }),
    ...scalars({ Shared: true }),
    ...bitSets({ AllowedKeyMgmt: bits }),
    ...absent('RequirePMF', 'AllowedProtocols', 'AllowedAuthAlgos', 'SecurityParamsList'),
    ...absent('AllowedGroupCiphers', 'AllowedPairwiseCiphers'),
    ...absent('AllowedGroupMgmtCiphers', 'AllowedSuiteBCiphers'),
    ...absent('FQDN', 'ProviderFriendlyName', 'IsLegacyPasspointConfig'),
    ...(security === 'wep' && bitSets({ AllowedAuthAlgos: AUTH_OPEN_AND_SHARED })),
    ...(NEEDS_PMF.includes(security) && {
      ...scalars({ RequirePMF: true }),
      ...bitSets({ AllowedProtocols: PROTOCOL_RSN }),
    }),
    ...(androidHas(api, 'securityParams') && section('SecurityParamsList', params)),
  };
}

export function settingValues(network: NetworkProfile, api: number): Elements {
  return {
    ...absent('PreSharedKey', 'WEPKeys', 'WEPTxKeyIndex'),
    ...secretValues(network),
    ...scalars({ HiddenSSID: network.hidden, Status: STATUS_ENABLED }),
    ...(androidHas(api, 'priority') && scalars({ Priority: network.priority })),
  };
}

/** In the order in which Android reads them. Each must be there, even when it is empty. */
export function proxyValues({ options }: NetworkProfile): Elements {
  const proxy = parseProxy(options?.proxy ?? 'none');
  if (proxy.kind === 'none') return strings({ ProxySettings: 'NONE' });
  if (proxy.kind === 'pac') return strings({ ProxySettings: 'PAC', ProxyPac: proxy.url });
  return {
    ...strings({ ProxySettings: 'STATIC', ProxyHost: proxy.host }),
    ...scalars({ ProxyPort: proxy.port }),
    ...strings({ ProxyExclusionList: options?.proxyBypass ?? '' }),
  };
}

export function enterpriseValues(
  eap: EapSettings,
  password: string,
  { caFile, caFolder }: Pick<Trust, 'caFile' | 'caFolder'>,
): Elements {
  return {
    ...strings({ Identity: eap.identity, AnonIdentity: eap.anonymousIdentity, Password: password }),
    ...(caFile ? strings({ CaCert: caFile }) : absent('CaCert')),
    ...(caFolder ? strings({ CaPath: caFolder }) : absent('CaPath')),
    ...strings({ DomSuffixMatch: eap.domain }),
    ...scalars({
      EapMethod: EAP_METHOD_NUMBERS[eap.method],
      Phase2Method: PHASE2_NUMBERS[eap.phase2],
    }),
    // Any other way to check the server would widen or defeat ours.
    ...absent('SubjectMatch', 'AltSubjectMatch', 'TrustOnFirstUse', 'UserApproveNoCaCert'),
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

function pskValue({ ssid, password }: NetworkProfile): string {
  if (isRawPsk(password)) return password;
  return xmlTakesPassphrase(password) ? `"${password}"` : derivePskSync(ssid, password);
}

function wepValue(password: string): string {
  if (isHexWepKey(password)) return password;
  return xmlCanCarry(password) ? `"${password}"` : Buffer.from(password).toString('hex');
}
