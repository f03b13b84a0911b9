/** The settings of a network block: those of hostap's config.c, and some that Android's vendors add. */
const SETTINGS = new Set(
  `ssid scan_ssid bssid bssid_hint bssid_ignore bssid_accept bssid_blacklist bssid_whitelist psk
  mem_only_psk proto key_mgmt bg_scan_period pairwise group group_mgmt auth_alg scan_freq freq_list
  ht ht40 vht he eht max_oper_chwidth eap identity anonymous_identity imsi_identity machine_identity
  password machine_password pin engine engine_id key_id cert_id ca_cert_id ca_cert ca_path client_cert
  private_key private_key_passwd dh_file subject_match check_cert_subject altsubject_match
  domain_suffix_match domain_match phase1 phase2 pcsc eapol_flags sim_num openssl_ciphers erp ocsp
  wep_key0 wep_key1 wep_key2 wep_key3 wep_tx_keyidx priority eap_workaround pac_file fragment_size
  mode no_auto_peer frequency fixed_freq acs proactive_key_caching disabled id_str ieee80211w ocv
  peerkey mixed_cell enable_edmg edmg_channel wpa_ptk_rekey wpa_deny_ptk0_rekey group_rekey bgscan
  ignore_broadcast_ssid go_p2p_dev_addr p2p_client_list psk_list ht40_intolerant tx_stbc rx_stbc
  ampdu_factor ampdu_density ht_mcs ap_max_inactivity dtim_period beacon_int update_identifier
  roaming_consortium_selection mac_addr mac_value pbss wps_disabled fils_dh_group
  multi_ap_backhaul_sta ft_eap_pmksa_caching beacon_prot transition_disable enable_4addr_mode
  max_idle ssid_protection rsn_overriding imsi_privacy_cert imsi_privacy_attr
  ca_cert2 ca_path2 client_cert2 private_key2 private_key2_passwd dh_file2 subject_match2
  check_cert_subject2 altsubject_match2 domain_suffix_match2 domain_match2 pin2 engine2 engine2_id
  engine_id2 key2_id key_id2 cert2_id cert_id2 ca_cert2_id ca_cert_id2 ocsp2
  sae_password sae_password_id sae_pk sae_pwe
  autojoin usable_internet skip_internet_check verified_password vendor_spec_ssid sim_slot`.split(
    /\s+/,
  ),
);
const FAMILY = /^(?:disable|vht|mesh|dpp|owe|macsec|mka|machine|wapi)_|^dot11/;

export function isKnownSetting(name: string): boolean {
  return SETTINGS.has(name) || FAMILY.test(name);
}
