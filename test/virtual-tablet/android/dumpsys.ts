import type { Config } from '../options.js';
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

const lines = (...all: (string | false)[]) =>
  all.flatMap((line) => (line === false ? [] : `${line}\n`)).join('');

function stateMachine(android: Android, api: number): string {
  const loading = android.interim !== null;
  const running = api < 26 && loading ? 'SupplicantStartingState' : 'DisconnectedState';
  const off = api < 28 ? 'InitialState' : 'DefaultState';
  return lines(
    api >= 29 ? 'WifiClientModeImpl:' : 'WifiStateMachine:',
    ' total records=1',
    ' rec[0]: time=01-01 09:00:00.000 processed=ConnectModeState org=DisconnectedState dest=<null> what=131125(0x20035)',
    describe(DECOY, 9999, api),
    `curState=${android.supplicantUp ? running : off}`,
    'SupplicantStateTracker:',
    ' total records=0',
    `curState=${android.supplicantUp && !loading ? 'DisconnectedState' : 'UninitializedState'}`,
    api >= 23 &&
      api < 29 &&
      (api >= 26 && loading ? 'mNetworkFactory is not initialized' : 'mConnectionReqCount 1'),
  );
}

/** WifiServiceImpl.dump, in parts so that it can be cut off. */
export function dumpWifi(android: Android, { api }: Config) {
  const networks = android.listed.map((entry, id) => `${describe(entry, id, api)}\n`);
  const decoy = describe(DECOY, networks.length, api);
  const owner = api >= 24 ? 'WifiConfigManager' : 'WifiConfigStore';
  const mark = (part: string) => `${owner} - ${part} ----`;
  const log = lines(mark('Log Begin'), decoy, mark('Log End'));
  const state = `Wi-Fi is ${android.wifiUp ? 'enabled' : 'disabled'}`;
  const before = lines(
    api < 31 && state,
    api >= 29 && 'Verbose logging is off',
    'Stay-awake conditions: 0',
    api < 30 && 'WifiController:',
    api < 30 && `curState=${android.wifiUp ? 'DeviceActiveState' : 'ApStaDisabledState'}`,
    `mAirplaneModeOn ${android.switches.airplane}`,
    // On 12 the line comes from a ClientModeManager, and there is none while Wi-Fi is off.
    (api >= 33 || (api >= 31 && android.wifiUp)) && state,
    'Locks held:',
    stateMachine(android, api),
    `Dump of ${owner}`,
    api >= 26 ? log + mark('Configured networks Begin') : 'mLastPriority -1\nConfigured networks',
  );
  const after = lines(
    api >= 26 ? mark('Configured networks End') : '',
    api >= 26 && `${owner} - Next network ID to be allocated ${networks.length}`,
    api < 24 && log,
    api >= 24 && 'Chipset information :-----------------------------------------------',
    api >= 24 && 'Dump of WifiConnectivityManager',
    api >= 24 && decoy,
  );
  return { before, networks, after };
}
