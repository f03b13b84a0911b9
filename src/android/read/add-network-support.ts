// What `cmd wifi add-network` (WifiShellCommand, from Android 11) lets us do.
import { isUtf8 } from 'node:buffer';
import { androidHas } from '../../wifi/android-versions.js';
import { isRawPsk, type NetworkProfile } from '../../wifi/network.js';
import { ssidBytes } from '../../wifi/ssid.js';
import { xmlTakesPassphrase } from '../../wifi/support.js';

/** The options that it takes, such as `-h`. Wi-Fi is an updatable module, so the version does not tell. */
export type AddNetworkFlags = ReadonlySet<string>;

/** The line of the command, and the deeper ones that explain it. `-h` is only among those. */
const ADD_NETWORK = /^ {2}add-network <ssid>.*(?:\n {4}.*)*/m;
const SECURITIES = ['open', 'owe', 'wpa2', 'wpa3'];

/** `null` when we may not add networks. The help lists only what its caller may use. */
export function parseAddNetworkFlags(help: string): AddNetworkFlags | null {
  const usage = ADD_NETWORK.exec(help)?.[0];
  if (usage === undefined) return null;
  return new Set(Array.from(usage.matchAll(/(?:\[|^ +)(-[a-z])\b/gm), ([, flag = '']) => flag));
}

/** For a tablet that was not asked, or that may not add at all. */
export function usualFlags(api: number): AddNetworkFlags {
  return new Set(androidHas(api, 'addsHidden') ? ['-h', '-r', '-x'] : []);
}

/** The SSID as an argument can carry it: UTF-8 with no NUL. */
export function ssidArgument({ ssid }: NetworkProfile): string | undefined {
  const bytes = ssidBytes(ssid);
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
}

/** What `add-network` cannot take of this network, as a noun phrase. */
export function whyNotAddable(network: NetworkProfile, flags: AddNetworkFlags): string | undefined {
  const { security, password, hidden } = network;
  if (!SECURITIES.includes(security)) return `${security.toUpperCase()} security`;
  if (hidden && !flags.has('-h')) return 'a hidden network';
  if (isRawPsk(password)) return 'a key of 64 digits';
  if (security === 'wpa2' && !xmlTakesPassphrase(password))
    return 'a password of fewer than 8 characters, or with control characters';
  // With -x, the hex of valid UTF-8 never matches a scan.
  const fitsHex = flags.has('-x') && !isUtf8(ssidBytes(network.ssid));
  return ssidArgument(network) !== undefined || fitsHex ? undefined : 'an SSID that is not text';
}

/** Why a tablet with no root cannot be given this network at all. */
export function whyShellCannotAdd(
  network: NetworkProfile,
  api: number,
  flags: AddNetworkFlags | null,
): string | undefined {
  const hasProxy = (network.options?.proxy ?? 'none') !== 'none';
  const obstacle = whyNotAddable(network, flags ?? usualFlags(api)) ?? (hasProxy && 'a proxy');
  return obstacle ? `${obstacle} needs root` : undefined;
}
