import { androidHas } from '../../wifi/android-versions.js';
import type { LoadedNetworks } from '../../wifi/diff.js';
import { type Ssid, ssidBytes, toSsid } from '../../wifi/ssid.js';
import { isChosenReason } from '../../wifi/verdict.js';
import { type ConnectionEvent, type JoinAttempt, parseConnectionEvents } from './dump/attempts.js';
import { type ListedNetwork, type ListedSecurity, parseEntries } from './dump/entry.js';

export interface WifiDump {
  wifiEnabled: boolean;
  /** Up to Android 7.1: the list is still the old one. `undefined` where the dump does not say. */
  isLoading: boolean | undefined;
  /** The saved networks that every user of the tablet shares. */
  networks: ListedNetwork[];
  /** EMUI hides the names, so `networks` lacks those entries. An empty list cannot show this. */
  masksSsids: boolean;
  loaded: LoadedNetworks;
  named(ssid: Ssid): ListedNetwork[];
  /** Every attempt for the SSID, oldest first. Only those surely made with this security have an outcome. */
  attempts(ssid: Ssid, security: ListedSecurity): JoinAttempt[];
}

// The same lines appear in the dump's logs, so only these sections count (WifiConfigManager.dump).
const BEGIN_MARK = /^WifiConfigManager - Configured networks Begin ----\r?$/m;
const END_MARK = /^WifiConfigManager - Configured networks End ----\r?$/m;
const HEADING = /^Dump of WifiConfig(?:Store|Manager)\r?\n(?:.*\n)?Configured networks\r?$/m;
const NEXT_HEADING =
  /^(?:Dump of |Begin dump of |LostConfigs|Locks |Latest scan|Chipset information|WifiConfig\w+ - Log)/m;
const CUT_OFF = /\*\*\* SERVICE .*DUMP TIMEOUT.*EXPIRED|Error dumping service info/;
const NO_SERVICE = /^\s*$|^Can't find service|^Wifi Service is not started/;

export function dumpCommand(api: number, timeoutMs: number): string {
  return !androidHas(api, 'dumpTimeout')
    ? 'dumpsys wifi'
    : `dumpsys -t ${Math.ceil(timeoutMs / 1000)} wifi`;
}

/** The Wi-Fi service began to answer, whether or not it got as far as the end of its list. */
export function serviceAnswered(dump: string): boolean {
  return !NO_SERVICE.test(dump.slice(0, 100));
}

/** `null` when the Wi-Fi service did not answer, or was cut off before the end of its list. */
export function parseWifiDump(dump: string): WifiDump | null {
  const list = listIn(dump);
  if (list === undefined) return null;
  const { saved: networks, others, masksSsids } = parseEntries(list);
  const bySsid = new Map<Ssid, ListedNetwork[]>();
  for (const network of networks) {
    const namesakes = bySsid.get(network.ssid);
    if (namesakes) namesakes.push(network);
    else bySsid.set(network.ssid, [network]);
  }
  // Android prints SSIDs as text, so bytes that are not UTF-8 match by their replacement.
  const named = (ssid: Ssid): ListedNetwork[] =>
    bySsid.get(ssid) ?? bySsid.get(toSsid(ssidBytes(ssid).toString())) ?? [];
  let events: Map<Ssid, ConnectionEvent[]> | undefined;
  const attempts = (ssid: Ssid, security: ListedSecurity): JoinAttempt[] =>
    ((events ??= parseConnectionEvents(dump)).get(ssid) ?? []).map(
      ({ startTime, outcome, securities }) => {
        const namesakes = [...named(ssid), ...others.filter((other) => other.ssid === ssid)];
        const candidates = namesakes.filter((entry) => securities.includes(entry.security));
        const isOurs = securities.includes(security) && candidates.length <= 1;
        return { startTime, outcome: isOurs ? outcome : undefined };
      },
    );
  return {
    wifiEnabled: /^Wi-Fi is enabled/m.test(dump),
    isLoading: isLoading(dump),
    networks,
    masksSsids,
    named,
    attempts,
    loaded: {
      count: networks.length,
      has: (ssid) => named(ssid).length > 0,
      isDisabled: (ssid) => named(ssid).length > 0 && named(ssid).every(gaveUp),
      whyDisabled: (ssid) => named(ssid).find(gaveUp)?.disabledReason,
    },
  };
}

function listIn(dump: string): string | undefined {
  const marked = BEGIN_MARK.exec(dump);
  const start = marked ?? HEADING.exec(dump);
  if (!start) return undefined;
  const rest = dump.slice(start.index + start[0].length);
  const end = (marked ? END_MARK : NEXT_HEADING).exec(rest);
  if (end) return rest.slice(0, end.index);
  // Up to Android 7.1 the list may be the last thing in a dump.
  return marked || CUT_OFF.test(rest) ? undefined : rest;
}

/** WifiStateMachine says "enabled" first, and leaves this state when it has read every network. */
function isLoading(dump: string): boolean | undefined {
  if (/^(?:Wi-Fi is enabling|curState=SupplicantStartingState)/m.test(dump)) return true;
  return /^WifiStateMachine:[^]*?^curState=/m.test(dump) ? false : undefined;
}

function gaveUp({ isDisabledForGood, disabledReason = '' }: ListedNetwork): boolean {
  return isDisabledForGood && !isChosenReason(disabledReason);
}
