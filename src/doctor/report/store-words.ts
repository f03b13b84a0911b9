// The words of Android's stores that a report may repeat (XmlUtil.java, and hostap's config.c).
import { allowList } from './lines.js';

export const xmlTag = allowList(`
  WifiConfigStoreData Integrity NetworkList Network WifiConfiguration NetworkStatus IpConfiguration
  WifiEnterpriseConfiguration SecurityParamsList SecurityParams PreSharedKey Password WEPKeys
  VendorDataList OuiKeyedData MacAddressMap PasspointConfigData DeletedEphemeralSSIDList Settings
  SoftAp OpenNetworkNotifierBlacklistConfigData CarrierNetworkNotifierBlacklistConfigData
  string int long boolean null byte-array string-array long-array int-array list set map item
`);

export const xmlValue = allowList(`
  Version EncryptedData IV ConfigKey SSID OriSsid BSSID PreSharedKey SaePasswordId WEPKeys
  WEPTxKeyIndex HiddenSSID RequirePMF AllowedKeyMgmt AllowedProtocols AllowedAuthAlgos
  AllowedGroupCiphers AllowedPairwiseCiphers AllowedGroupMgmtCiphers AllowedSuiteBCiphers Shared
  Status FQDN ProviderFriendlyName LinkedNetworksList DefaultGwMacAddress ValidatedInternetAccess
  NoInternetAccessExpected UserApproved MeteredHint MeteredOverride UseExternalScores NumAssociation
  CreatorUid CreatorName CreationTime LastUpdateUid LastUpdateName LastConnectUid
  IsLegacyPasspointConfig RoamingConsortiumOIs RandomizedMacAddress MacRandomizationSetting
  CarrierId AutoJoinEnabled Trusted IsMostRecentlyConnected SubscriptionId SubscriptionGroup
  DeletionPriority NumRebootsSinceLastUse OemPaid OemPrivate CarrierMerged IsRestricted
  RepeaterEnabled bssidAllowList DppPrivateEcKey DppConnector DppCSignKey DppCsign DppNetAccessKey
  DppNetAccessKeyExpiry Priority SendDhcpHostname EnableWifi7 SecurityType IsEnabled
  SaeIsH2eOnlyMode SaeIsPkOnlyMode IsAddedByAutoUpgrade
  SelectionStatus DisableReason ConnectChoice ConnectChoiceTimeStamp ConnectChoiceRssi
  HasEverConnected CaptivePortalNeverDetected HasEverValidatedInternetAccess
  IpAssignment LinkAddress LinkPrefixLength GatewayAddress DNSServers ProxySettings ProxyHost
  ProxyPort ProxyExclusionList ProxyPac
  Identity AnonIdentity Password ClientCert CaCert SubjectMatch Engine EngineId PrivateKeyId
  AltSubjectMatch DomSuffixMatch CaPath EapMethod Phase2Method PLMN Realm Ocsp WapiCertSuite
  AppInstalledRootCaCert AppInstalledPrivateKey KeyChainAlias DecoratedIdentityPrefix
  TrustOnFirstUse UserApproveNoCaCert MinimumTlsVersion TofuDialogState TofuConnectionState
  MacMapEntry ProviderIndex SimSlot SimNum Aliases ShareThisAp staId
`);

/** What follows the SSID in a ConfigKey. */
export const keySuffix = allowList(
  'NONE WEP WPA_PSK WPA_EAP WPA3_EAP SAE OWE SUITE_B_192 WAPI_PSK WAPI_CERT'.replace(
    /\S+/g,
    '$& -$&',
  ),
);

export const confKey = allowList(`
  ctrl_interface update_config eapol_version ap_scan fast_reauth pmf country driver_param
  device_name manufacturer model_name model_number serial_number device_type config_methods uuid
  disable_scan_offload external_sim p2p_disabled p2p_no_group_iface p2p_add_cli_chan
  p2p_ssid_postfix persistent_reconnect wowlan_triggers tdls_external_control interworking hs20
  auto_interworking bss_max_count network cred
  ssid scan_ssid bssid psk proto key_mgmt pairwise group auth_alg priority disabled id_str mode
  frequency ieee80211w proactive_key_caching wep_key0 wep_key1 wep_key2 wep_key3 wep_tx_keyidx
  eap identity anonymous_identity password phase1 phase2 ca_cert ca_path client_cert private_key
  key_id engine engine_id subject_match altsubject_match domain_suffix_match sim_num sim_slot
  ss_enc autojoin usable_internet skip_internet_check
`);

export const keyManagement = allowList(`
  NONE WPA-PSK WPA-EAP IEEE8021X FT-PSK FT-EAP WPA-PSK-SHA256 WPA-EAP-SHA256 SAE OWE CCKM OSEN
  WAPI-PSK WAPI-CERT
`);
