import { parseWifiDump } from '../../android/read/dumpsys.js';
import { describeBytes, tally } from './lines.js';

/** The lines that wifleet looks for in `dumpsys wifi`, and those that tell why they are missing. */
const LANDMARKS = [
  "Can't find service",
  'Permission Denial',
  'DUMP TIMEOUT',
  'Wi-Fi is enabled',
  'Wi-Fi is disabled',
  'Dump of WifiConfigStore',
  'Dump of WifiConfigManager',
  'Configured networks Begin',
  'Configured networks End',
  'Configured networks',
  'LostConfigs',
  'curState=',
  'mConnectionEvents:',
  '- DSBLE ID: ',
  '* ID: ',
  'ID: ',
  ' SSID: "',
  ' PROVIDER-NAME: ',
  ' HIDDEN: ',
  'KeyMgmt:',
  'NETWORK_SELECTION_ENABLED',
  'NETWORK_SELECTION_TEMPORARY_DISABLED',
  'NETWORK_SELECTION_PERMANENTLY_DISABLED',
  'mNetworkSelectionDisableReason',
  'hasEverConnected',
  'autoJoinStatus',
  'numAuthFailures',
];
const ANY_LANDMARK = new RegExp(
  LANDMARKS.map((words) => `(?<!\\w)${words.trim().replace('*', '\\*')}`).join('|'),
  'g',
);

export function dumpShape(bytes: Buffer): string[] {
  const found = bytes.toString('latin1').match(ANY_LANDMARK) ?? [];
  const listed = parseWifiDump(bytes.toString())?.networks.length;
  return [
    describeBytes(bytes),
    `Landmarks: ${tally(found.map((words) => `[${words}]`))}`,
    `Networks that wifleet reads in it: ${listed ?? 'it finds no whole list'}`,
  ];
}
