import { createHash } from 'node:crypto';
import type { Config } from '../options.js';
import type { Android } from './android.js';
import { BSSID, type Outcome } from './air.js';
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

const AUTH_FAILURES: Partial<Record<Outcome, { code: number; name: string; ms: number }>> = {
  timeout: { code: 2, name: 'TIMEOUT', ms: 10_015 },
  'wrong-password': { code: 3, name: 'WRONG_PSWD', ms: 4210 },
  'eap-failure': { code: 4, name: 'EAP_FAILURE', ms: 1800 },
};
const AUTHENTICATION = { open: 1, owe: 1, wep: 2, wpa2: 2, wpa3: 2, eap: 3 };

const timeOfDay = (ms: number) => new Date(ms).toISOString().slice(5, 23).replace('T', ' ');

/** WifiMetrics.ConnectionEvent.toString. Only from Android 10 does it say why signing in failed. */
function describeEvent({ entry, outcome, time }: ConnectionEvent, api: number): string {
  const auth = AUTH_FAILURES[outcome];
  const failure = auth ? 'AUTHENTICATION_FAILURE' : outcome === 'dhcp' ? 'DHCP' : 'NONE';
  const { security } = entry.network;
  const reason = auth ? `AUTH_FAILURE_${auth.name}` : 'FAILURE_REASON_UNKNOWN';
  return [
    `startTime=${timeOfDay(time.getTime())}`,
    `SSID=${entry.shownSsid}, BSSID=${BSSID}, durationMillis=${auth?.ms ?? 900}, roamType=ROAM_UNRELATED`,
    `connectionResult=${Number(failure === 'NONE')}, level2FailureCode=${failure}`,
    'connectivityLevelFailureCode=NONE, signalStrength=-50, wifiState=WIFI_DISCONNECTED',
    `screenOn=true${api >= 31 ? ', mRouterFingerprint=' : '. mRouterFingerprint: '}mConnectionEvent.roamType=0`,
    api < 36 && `mAuthentication=${AUTHENTICATION[security]}`,
    api >= 29 && `connectionNominator=NOMINATOR_SAVED, level2FailureReason=${reason}`,
    api >= 31 && `networkType=TYPE_${security === 'wep' ? 'OPEN' : security.toUpperCase()}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** WifiMetrics.staEventToString. Android 8.0 dates it by the time since the boot. */
function describeStaEvent({ outcome, time }: ConnectionEvent, api: number): string | undefined {
  const auth = AUTH_FAILURES[outcome];
  if (!auth) return undefined;
  const start =
    api === 26
      ? '   512345  AUTHENTICATION_FAILURE_EVENT:'
      : `${timeOfDay(time.getTime() + auth.ms - 3)} AUTHENTICATION_FAILURE_EVENT`;
  return `${start} reason=${auth.code}:ERROR_AUTH_FAILURE_${auth.name}`;
}

function metrics({ joins, listed }: Android, api: number): string {
  return lines(
    'WifiMetrics:',
    'mConnectionEvents:',
    ...joins.events.map((event) => describeEvent(event, api)),
    `mWifiLogProto.numSavedNetworks=${listed.length}`,
    ...(api >= 26
      ? ['StaEventList:', ...joins.events.map((event) => describeStaEvent(event, api))]
      : []),
  );
}

function suggestion(name: string, position: number): Entry {
  return {
    ...DECOY,
    id: 9000 + position,
    network: { ssid: Buffer.from(name), name, security: 'wpa2', secret: '?', hidden: false },
    types: [{ type: 2, upgraded: false }],
    shownSsid: `"${name}"`,
    suggestedBy: 'com.example.hotspots',
  };
}

/** EMUI prints the first two characters of a name and the start of its hash (SafeDisplayUtil). */
function masked(entry: Entry): Entry {
  const { name } = entry.network;
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8).toUpperCase();
  if (name.length <= 2) return entry;
  return { ...entry, shownSsid: name.length >= 30 ? 'null' : name.slice(0, 2) + hash };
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
export function dumpWifi(android: Android, { api, mac, maker, suggestions }: Config) {
  const entries = [...android.listed, ...suggestions.map(suggestion)];
  const networks = (maker === 'huawei' ? entries.map(masked) : entries).map(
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
    api >= 31 && 'Dump of WifiSettingsConfigStore\nSettings:',
    api >= 34 && 'secondary_wifi_sta_factory_mac_address=40:a1:08:ff:ff:02',
    api >= 31 && `wifi_sta_factory_mac_address=${mac}`,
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
