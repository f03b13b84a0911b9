import type { LoadedNetworks } from '../wifi/diff.js';
import { type Ssid, ssidBytes, toSsid } from '../wifi/ssid.js';

export interface WifiDump {
  wifiEnabled: boolean;
  loaded: LoadedNetworks;
}

// The same lines appear in the dump's logs, so only these sections count (WifiConfigManager.dump).
const MARKED_SECTION =
  /^WifiConfigManager - Configured networks Begin ----$(.*?)^WifiConfigManager - Configured networks End ----$/ms;
const HEADED_SECTION =
  /^Dump of WifiConfig(?:Store|Manager)\r?$.*?^Configured networks\r?$(.*?)(?=^(?:Dump of |LostConfigs|Locks |Latest scan|WifiConfig\w+ - Log)|(?![^]))/ms;
// An SSID can hold any of these words, or a line break, but no more than 32 characters.
const ENTRY =
  /^(?:\* |- DSBLE )?ID: \d+ SSID: (?:"(.{0,32})"|([0-9a-fA-F]+)) (?:PROVIDER-NAME|BSSID): /gms;
const GAVE_UP = /^ ?NetworkSelectionStatus NETWORK_SELECTION_PERMANENTLY_DISABLED/m;

/** `null` when the Wi-Fi service did not answer. */
export function parseWifiDump(dump: string): WifiDump | null {
  const section = (MARKED_SECTION.exec(dump) ?? HEADED_SECTION.exec(dump))?.[1];
  if (section === undefined) return null;
  const entries = [...section.matchAll(ENTRY)];
  const isDisabled = new Map<Ssid, boolean>();
  entries.forEach((entry, position) => {
    const name = toSsid(entry[1] ?? Buffer.from(entry[2] ?? '', 'hex').toString());
    const details = section.slice(entry.index + entry[0].length, entries[position + 1]?.index);
    isDisabled.set(name, GAVE_UP.test(details) && isDisabled.get(name) !== false);
  });
  // Android prints SSIDs as text, so bytes that are not UTF-8 match by their replacement.
  const nameOf = (ssid: Ssid): Ssid =>
    isDisabled.has(ssid) ? ssid : toSsid(ssidBytes(ssid).toString());
  return {
    wifiEnabled: /^Wi-Fi is enabled/m.test(dump),
    loaded: {
      count: entries.length,
      has: (ssid) => isDisabled.has(nameOf(ssid)),
      isDisabled: (ssid) => isDisabled.get(nameOf(ssid)) === true,
    },
  };
}
