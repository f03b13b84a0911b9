// WifiConfiguration.toString, by version.
import type { Entry, IpOptions, SecurityType } from './entry.js';
import { oldStatus } from './network-history.js';
import { statusNames } from './xml-options.js';
import { kindOf } from './xml-security.js';

type Line = string | false | undefined;

export const lines = (...all: Line[]): string =>
  all.map((line) => (typeof line === 'string' ? `${line}\n` : '')).join('');
const joined = (...parts: Line[]) => parts.filter(Boolean).join('');
const counter = (name: string, count: number) => count > 0 && ` ${name} ${count}`;

const KEY_MANAGEMENT = {
  open: 'NONE',
  wep: 'NONE',
  wpa2: 'WPA_PSK',
  wpa3: 'SAE',
  owe: 'OWE',
  eap: 'WPA_EAP IEEE8021X',
};

function firstLine({ id, shownSsid, priority, network, options, enterprise }: Entry, api: number) {
  const pmf = enterprise?.wpa3 ?? ['wpa3', 'owe'].includes(network.security);
  return joined(
    `ID: ${id} SSID: ${shownSsid}`,
    api >= 23 && ' PROVIDER-NAME: null',
    ` BSSID: ${options.bssid ?? 'null'} FQDN: null`,
    api < 23 && ' REALM: null',
    api >= 30 && ' HOME-PROVIDER-NETWORK: false',
    ` PRIO: ${priority}`,
    api >= 24 && ` HIDDEN: ${network.hidden}`,
    api >= 29 && ` PMF: ${pmf}`,
    api === 30 && 'CarrierId: -1',
    api >= 31 && ' CarrierId: -1 SubscriptionId: -1',
    api >= 33 && ' SubscriptionGroup: null',
    api >= 35 && ' Currently Connected: false User Selected: false',
  );
}

function statusLines({ status }: Entry, api: number): string {
  if (api < 24) {
    const old = oldStatus(status);
    return lines(
      counter('numIpConfigFailures', old.ipFailures),
      counter('numAuthFailures', old.authFailures),
      counter('autoJoinStatus', old.autoJoinStatus),
      counter('disableReason', old.disableReason),
    );
  }
  const { state, reason } = statusNames(status);
  return lines(
    ` NetworkSelectionStatus ${state}`,
    status.reason && ` mNetworkSelectionDisableReason ${reason}`,
    status.failures > 0 && `${reason} counter:${status.failures}`,
    ` hasEverConnected: ${status.everConnected}`,
    api >= 31 && ' hasNeverDetectedCaptivePortal: true',
    api >= 34 && ` hasEverValidatedInternetAccess: ${status.validated}`,
  );
}

/** From 13 the first of these follows the security parameters of an entry that has been in range. */
function usageLines({ status, options, types, suggestedBy }: Entry, api: number): string {
  const wasInRange = suggestedBy !== undefined || status.everConnected || status.failures > 0;
  const candidate = wasInRange && types[0] ? securityParams(types[0], '') : 'null';
  const flags = joined(
    status.validated && ' validatedInternetAccess',
    api >= 33 && ' shared',
    suggestedBy && ' ephemeral',
    api >= 29 && ' trusted',
    suggestedBy && ' fromWifiNetworkSuggestion',
  );
  const mac = { factory: 0, random: api >= 31 ? 3 : 1, daily: 2 }[options.mac];
  return (
    joined(api >= 33 && ` mCandidateSecurityParams: ${candidate} mLastUsedSecurityParams: null`) +
    lines(
      counter('numAssociation', status.associations),
      counter('numNoInternetAccessReports', status.noInternetReports),
      flags !== '' && flags,
      options.metered !== undefined && ` meteredOverride ${options.metered ? 1 : 2}`,
      api >= 29 && ` macRandomizationSetting: ${mac}\n mRandomizedMacAddress: da:a1:19:00:00:01`,
      api >= 30 && ' randomizedMacExpirationTimeMs: <none>',
      api >= 31 && ' randomizedMacLastModifiedTimeMs: <none>\n deletionPriority: 0',
    )
  );
}

function securityParams({ type, upgraded }: SecurityType, ciphers: string): string {
  return joined(
    `Security Parameters:\n Type: ${type}\n Enabled: true\n`,
    ` KeyMgmt: ${KEY_MANAGEMENT[kindOf(type).security]}\n Protocols: RSN\n${ciphers}`,
    ` RequirePmf: ${kindOf(type).requiresPmf ?? false}\n IsAddedByAutoUpgrade: ${upgraded}\n`,
    ' IsSaeH2eOnlyMode: false\n IsSaePkOnlyMode: false\n',
  );
}

function securityLines({ network: { security, secret }, types }: Entry, api: number): string {
  const ciphers = lines(
    ` AuthAlgorithms:${security === 'wep' ? ' OPEN SHARED' : ''}`,
    ' PairwiseCiphers: TKIP CCMP',
    ' GroupCiphers: WEP40 WEP104 TKIP CCMP',
    api >= 29 && ' GroupMgmtCiphers:\n SuiteBCiphers:',
  );
  const params = types.map((type) => securityParams(type, ciphers));
  return lines(
    ` KeyMgmt: ${KEY_MANAGEMENT[security]} Protocols: WPA RSN`,
    `${ciphers} ${api >= 29 ? 'PSK/SAE' : 'PSK'}: ${secret && security.startsWith('wpa') ? '*' : ''}`,
    api >= 31 && `SecurityParams List:\n${params.join('')}`,
  );
}

function enterpriseLines({ enterprise }: Entry, api: number): string {
  if (!enterprise) return '';
  const field = (name: string, text: string) => `${name} ${text ? `"${text}"` : 'NULL'}`;
  return lines(
    'password <removed>',
    field('ca_path', enterprise.caFolder),
    field('domain_suffix_match', enterprise.domain),
    field('identity', enterprise.identity),
    field('ca_cert', enterprise.caFile),
    api >= 28 && `eap_method: ${enterprise.method}\nphase2_method: ${enterprise.phase2}`,
  );
}

function ipLines({ staticIp: ip, proxy }: IpOptions): string {
  const dns = ip?.dns.map((server) => ` ${server}`).join('');
  return lines(
    `IP assignment: ${ip ? 'STATIC' : 'DHCP'}`,
    ip &&
      `Static configuration: IP address ${ip.address}/${ip.prefix} Gateway ${ip.gateway ?? ''}  DNS servers: [${dns} ] Domains `,
    `Proxy settings: ${!proxy ? 'NONE' : 'pac' in proxy ? 'PAC' : 'STATIC'}`,
    proxy && 'pac' in proxy && `HTTP proxy: PAC Script: ${proxy.pac}[localhost] -1 xl=`,
    proxy && 'host' in proxy && `HTTP proxy: [${proxy.host}] ${proxy.port} xl=${proxy.exclusions}`,
  );
}

function lastLines({ options, suggestedBy }: Entry, api: number): string {
  const creator = suggestedBy
    ? `cuid=10123 cname=${suggestedBy}`
    : 'cuid=1000 cname=android.uid.system:1000';
  return lines(
    joined(
      api < 23 ? ' uid=1000' : ` ${creator} luid=-1 lcuid=0`,
      api >= 30
        ? ` allowAutojoin=${options.autoJoin}`
        : api >= 23 && ' userApproved=USER_UNSPECIFIED',
      api >= 23 && ' noInternetAccessExpected=false ',
      api >= 30 && 'mostRecentlyConnected=false ',
      api < 28 && 'roamingFailureBlackListTimeMilli: 1000',
    ),
    api >= 31 && '\nnumRebootsSinceLastUse: 0',
    api >= 27 ? 'recentFailure: Association Rejection code: 0' : 'triggeredJoin: 0',
    api >= 33 && 'bssidAllowlist unset\nIsDppConfigurator: false',
  );
}

const described = new WeakMap<Entry, string>();

/** Without the mark of its status that starts the first line. An entry never changes. */
export function describe(entry: Entry, api: number): string {
  const text =
    described.get(entry) ??
    joined(
      `${firstLine(entry, api)}\n`,
      statusLines(entry, api),
      usageLines(entry, api),
      securityLines(entry, api),
      `Enterprise config:\n${enterpriseLines(entry, api)}`,
      `IP config:\n${ipLines(entry.options)}`,
      lastLines(entry, api),
    );
  described.set(entry, text);
  return text;
}
