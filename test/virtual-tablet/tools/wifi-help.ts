import { lines } from '../android/dump-network.js';

function adding(command: string, api: number): string {
  const types = `open|owe|wpa2|wpa3${api >= 34 ? '|wep' : ''}`;
  const schemes = '-r auto|none|persistent|non_persistent';
  const flags = `${api >= 33 ? '[-x] ' : ''}[-m] [-d] [-b <bssid>]${api >= 31 ? ` [${schemes}]` : ''}`;
  return lines(
    `  ${command} <ssid> ${types} [<passphrase>] ${flags}`,
    '    <ssid> - SSID of the network',
    api >= 33 && '    -x - Specifies the SSID as hex digits instead of plain text',
    '    -m - Mark the network metered.',
    '    -d - Mark the network autojoin disabled.',
    api >= 31 && '    -h - Mark the network hidden.',
    api >= 31 && '    -p - Mark the network private (not shared).',
    '    -b <bssid> - Set specific BSSID.',
    api >= 31 && `    ${schemes} - MAC randomization scheme for the network`,
  ).trimEnd();
}

/** The parts that concern saved networks, and neighbours that look like them. */
export function help(api: number, mayAdd: boolean): string {
  return lines(
    'Wi-Fi (wifi) commands:',
    '  help or -h',
    '  set-wifi-enabled enabled|disabled',
    '  list-networks',
    mayAdd && adding('connect-network', api),
    mayAdd && adding('add-network', api),
    '  forget-network <networkId>',
    '  status',
    '  add-suggestion <ssid> open|owe|wpa2|wpa3 [<passphrase>] [-u] [-m] [-s] [-d] [-b <bssid>]',
    '    -r - Enable non_persistent MAC randomization',
    '',
  );
}
