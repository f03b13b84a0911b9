import type { Config } from '../options.js';
import type { Android } from './android.js';
import { BSSID } from './air.js';
import { describe, lines } from './dump-network.js';
import { PLAIN, UNTRIED, type Entry } from './entry.js';
import type { ConnectionEvent } from './joins.js';

/** A network that is not saved, as it turns up in the logs around the real list. */
const DECOY: Entry = {
  id: 9999,
  network: {
    ssid: Buffer.from('Decoy'),
    name: 'Decoy',
    security: 'open',
    secret: '',
    hidden: false,
  },
  options: PLAIN,
  types: [],
  status: UNTRIED,
  configKey: '"Decoy"NONE',
  shownSsid: '"Decoy"',
  priority: 0,
};

/** Android 7 loads every network with the status DISABLED. */
function statusMark({ id, status }: Entry, { joins }: Android, api: number): string {
  if (id === joins.current?.id && !status.disabled) return '* ';
  const disabled = api < 24 ? status.disabled : api < 26 || status.disabled === 'permanent';
  return disabled ? '- DSBLE ' : '';
}

/** WifiMetrics.ConnectionEvent.toString. */
function describeEvent({ shownSsid, outcome, time }: ConnectionEvent, api: number): string {
  const reasons: Record<string, string> = {
    'wrong-password': 'AUTH_FAILURE_WRONG_PSWD',
    'eap-failure': 'AUTH_FAILURE_EAP_FAILURE',
  };
  const failure = reasons[outcome]
    ? 'AUTHENTICATION_FAILURE'
    : outcome === 'dhcp'
      ? 'DHCP'
      : 'NONE';
  return [
    `startTime=${time.toISOString().slice(5, 23).replace('T', ' ')}`,
    `SSID=${shownSsid}, BSSID=${BSSID}, durationMillis=900, roamType=ROAM_UNRELATED`,
    `connectionResult=${Number(failure === 'NONE')}, level2FailureCode=${failure}`,
    'connectivityLevelFailureCode=NONE, signalStrength=-50, wifiState=WIFI_DISCONNECTED',
    `screenOn=true${api >= 31 ? ', mRouterFingerprint=' : '. mRouterFingerprint: '}mConnectionEvent.roamType=0`,
    ...(api >= 29 ? [`level2FailureReason=${reasons[outcome] ?? 'FAILURE_REASON_UNKNOWN'}`] : []),
  ].join(', ');
}

function metrics({ joins, listed }: Android, api: number): string {
  const events = joins.events.map((event) => describeEvent(event, api));
  return lines(
    'WifiMetrics:',
    'mConnectionEvents:',
    ...events,
    `mWifiLogProto.numSavedNetworks=${listed.length}`,
  );
}

function stateMachine(android: Android, api: number): string {
  const { interim, joins, supplicantUp, interfaceMac } = android;
  const loaded = joins.current ? 'ConnectedState' : 'DisconnectedState';
  const running = api < 26 && interim ? 'SupplicantStartingState' : loaded;
  const off = api < 28 ? 'InitialState' : 'DefaultState';
  // On 8 the first scan registers the factory too, so only 9 tells loading from loaded by it.
  const unregistered = interim && api >= 26 && (api === 28 || !supplicantUp);
  return lines(
    api >= 29 ? 'WifiClientModeImpl:' : 'WifiStateMachine:',
    ' total records=1',
    ' rec[0]: time=01-01 09:00:00.000 processed=ConnectModeState org=DisconnectedState dest=<null> what=131125(0x20035)',
    describe({ ...DECOY }, api),
    `curState=${supplicantUp ? running : off}`,
    'SupplicantStateTracker:',
    ' total records=0',
    `curState=${supplicantUp && !interim ? 'DisconnectedState' : 'UninitializedState'}`,
    `mWifiInfo SSID: ${joins.current?.network.name ?? '<unknown ssid>'}, BSSID: ${joins.current ? BSSID : '<none>'}, MAC: ${supplicantUp ? interfaceMac : '02:00:00:00:00:00'}, RSSI: -127`,
    api >= 23 &&
      api < 29 &&
      (unregistered ? 'mNetworkFactory is not initialized' : 'mConnectionReqCount 1'),
  );
}

/** WifiServiceImpl.dump, in parts so that it can be cut off. */
export function dumpWifi(android: Android, { api, mac }: Config) {
  const networks = android.listed.map(
    (entry) => `${statusMark(entry, android, api)}${describe(entry, api)}\n`,
  );
  const decoy = describe({ ...DECOY }, api);
  const owner = api >= 24 ? 'WifiConfigManager' : 'WifiConfigStore';
  const mark = (part: string) => `${owner} - ${part} ----`;
  const log = lines(mark('Log Begin'), decoy, mark('Log End'));
  const state = `Wi-Fi is ${android.wifiUp ? 'enabled' : 'disabled'}`;
  const metricsFirst = api === 24 || api === 25 || api >= 31;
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
    metricsFirst && metrics(android, api),
    api >= 31 && `Dump of WifiSettingsConfigStore\nSettings:\nwifi_sta_factory_mac_address=${mac}`,
    `Dump of ${owner}`,
    api >= 26 ? log + mark('Configured networks Begin') : 'mLastPriority -1\nConfigured networks',
  );
  const after = lines(
    api >= 26 ? mark('Configured networks End') : '',
    api >= 31 &&
      `${mark('ConfigurationMap Begin')}\nmPerId={9999=${decoy}}\n${mark('ConfigurationMap End')}`,
    api >= 26 &&
      `${owner} - Next network ID to be allocated ${android.interim ? 0 : android.store.nextId}`,
    api < 24 && log,
    api >= 24 && 'Chipset information :-----------------------------------------------',
    api >= 24 && `Dump of WifiConnectivityManager\n${decoy}`,
    api >= 26 && !metricsFirst && metrics(android, api),
  );
  return { before, networks, after };
}
