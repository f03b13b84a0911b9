import type { Signature } from '../spreadsheet/foreign.js';

/** Files about Wi-Fi that wifleet does not read, each with what to give in its place. */
export const UNREAD_FORMATS: Signature[] = [
  [
    /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/,
    'a picture',
    'If it shows a QR code, scan that, and save its text, which begins with WIFI:, in a file.',
  ],
  [
    /^(?:\s*-----BEGIN |0(?:\x81[^]|\x82[^]{2})0[\x81\x82])/,
    'a certificate or a key',
    'Take it out of the files to import. A CA is asked for when a network lacks it.',
  ],
  [
    /^\s{0,9}Profiles? .{0,99}on interface /,
    'what netsh shows, and not a profile',
    'Save the profiles with: netsh wlan export profile key=clear',
  ],
  [
    /^ANDROID BACKUP\n|<WifiBackupData[\s>]/,
    "an Android backup, which leaves out part of each network's settings",
    'Import from the tablet itself, or give its WifiConfigStore.xml.',
  ],
  [
    /^network:[ \t]*\r?$[^]{0,4000}?^[ \t]+(?:wifis|access-points):/m,
    "netplan's YAML, as Ubuntu keeps it",
    'Give the .nmconnection files that Ubuntu makes of it, from /run/NetworkManager/system-connections. On a server, give /run/netplan/wpa-*.conf.',
  ],
];
