import type { Android } from './android.js';
import type { Entry } from './wifi-store.js';

const KEY_MANAGEMENT = {
  open: 'NONE',
  wep: 'NONE',
  wpa2: 'WPA_PSK',
  wpa3: 'SAE',
  owe: 'OWE',
  eap: 'WPA_EAP IEEE8021X',
};

/** A network that is not saved, as it turns up in the logs around the real list. */
const DECOY: Entry = {
  network: {
    ssid: Buffer.from('Decoy'),
    name: 'Decoy',
    security: 'open',
    secret: '',
    hidden: false,
  },
  configKey: '"Decoy"NONE',
  shownSsid: '"Decoy"',
  priority: 0,
  disabled: false,
};

function firstLine({ shownSsid, priority, network }: Entry, id: number, api: number): string {
  const start = `ID: ${id} SSID: ${shownSsid}`;
  if (api < 23) return `${start} BSSID: null FQDN: null REALM: null PRIO: ${priority}`;
  const home = api >= 30 ? ' HOME-PROVIDER-NETWORK: false' : '';
  const common = `${start} PROVIDER-NAME: null BSSID: null FQDN: null${home} PRIO: ${priority}`;
  if (api < 24) return common;
  const extra = api >= 30 ? ' PMF: false CarrierId: -1' : api === 29 ? ' PMF: false' : '';
  return `${common} HIDDEN: ${network.hidden}${extra}`;
}

function statusLines({ disabled }: Entry, api: number): string[] {
  if (api < 24) return disabled ? [' autoJoinStatus 128'] : [];
  if (!disabled) return [' NetworkSelectionStatus NETWORK_SELECTION_ENABLED'];
  const reason = api >= 27 ? 'BY_WRONG_PASSWORD' : 'AUTHENTICATION_NO_CREDENTIALS';
  return [
    ' NetworkSelectionStatus NETWORK_SELECTION_PERMANENTLY_DISABLED',
    ` mNetworkSelectionDisableReason NETWORK_SELECTION_DISABLED_${reason}`,
  ];
}

/** WifiConfiguration.toString. Android 7 loads every network with the status DISABLED. */
function describe(entry: Entry, id: number, api: number): string {
  const { security } = entry.network;
  const prefix = entry.disabled || api === 24 || api === 25 ? '- DSBLE ' : '';
  return [
    prefix + firstLine(entry, id, api),
    ...statusLines(entry, api),
    ` KeyMgmt: ${KEY_MANAGEMENT[security]} Protocols: WPA RSN`,
    ` ${api >= 29 ? 'PSK/SAE' : 'PSK'}: ${security.startsWith('wpa') ? '*' : ''}`,
    'Enterprise config:',
    'IP config:',
    'IP assignment: DHCP',
    'Proxy settings: NONE',
    '',
  ].join('\n');
}

export function dumpWifi(android: Android, api: number): string {
  const networks = android.store.listed.map((entry, id) => describe(entry, id, api));
  const decoy = describe(DECOY, networks.length, api);
  const mark = (part: string) => `WifiConfigManager - ${part} ----`;
  const list =
    api >= 26
      ? [
          'Dump of WifiConfigManager',
          mark('Log Begin'),
          decoy,
          mark('Log End'),
          mark('Configured networks Begin'),
          ...networks,
          mark('Configured networks End'),
        ]
      : [
          api >= 24 ? 'Dump of WifiConfigManager' : 'Dump of WifiConfigStore',
          'mLastPriority -1',
          'Configured networks',
          ...networks,
          api >= 24 ? mark('Log Begin') : 'WifiConfigStore - Log Begin ----',
          decoy,
          api >= 24 ? mark('Log End') : 'WifiConfigStore - Log End ----',
        ];
  return [
    `Wi-Fi is ${android.wifiUp ? 'enabled' : 'disabled'}`,
    'Stay-awake conditions: 0',
    `mAirplaneModeOn ${android.switches.airplane}`,
    'WifiStateMachine:',
    ' rec[0]: processed=ConnectModeState what=131125',
    decoy,
    ...list,
    'Dump of WifiConnectivityManager',
    decoy,
  ].join('\n');
}
