// What `cmd wifi` (WifiShellCommand, from Android 11) lets us do.
import { isUtf8 } from 'node:buffer';
import { androidHas } from '../../wifi/android-versions.js';
import { isRawPsk, type NetworkProfile } from '../../wifi/network.js';
import { ssidBytes } from '../../wifi/ssid.js';
import type { Commands, Parts } from '../shell/script.js';

export interface AddNetworkSupport {
  /** Such as `-h`. Wi-Fi is an updatable module, so the version does not tell. */
  flags: ReadonlySet<string>;
  /** Networks get new ids whenever this process starts. */
  frameworkPid: string;
}

export type OfferPart = 'help' | 'pid';

export const FRAMEWORK_PID = 'pidof system_server';
/** The line of the command, and the deeper ones that explain it. `-h` is only among those. */
const ADD_NETWORK = /^ {2}add-network <ssid>.*(?:\n {4}.*)*/m;
const SECURITIES = ['open', 'owe', 'wpa2', 'wpa3'];

/** The help lists only what its caller may use. */
export function offerCommands(api: number): Commands<OfferPart> {
  return androidHas(api, 'wifiModule') ? { help: 'cmd wifi help', pid: FRAMEWORK_PID } : {};
}

export function parseOffer({ help, pid }: Parts<OfferPart>): AddNetworkSupport | null {
  const usage = ADD_NETWORK.exec(help?.text ?? '')?.[0];
  if (usage === undefined) return null;
  const flags = Array.from(usage.matchAll(/(?:\[|^ +)(-[a-z])\b/gm), ([, flag = '']) => flag);
  return { flags: new Set(flags), frameworkPid: pid?.text.trim() ?? '' };
}

/** The SSID as an argument can carry it: UTF-8 with no NUL. */
export function ssidArgument({ ssid }: NetworkProfile): string | undefined {
  const bytes = ssidBytes(ssid);
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
}

/** What `add-network` cannot take of this network, as a noun phrase. */
export function whyNotAddable(
  network: NetworkProfile,
  { flags }: Pick<AddNetworkSupport, 'flags'>,
): string | undefined {
  const { security, password, hidden } = network;
  if (!SECURITIES.includes(security)) return `${security.toUpperCase()} security`;
  if (hidden && !flags.has('-h')) return 'a hidden network';
  if (isRawPsk(password)) return 'a key of 64 digits';
  // WifiConfigurationUtil.validatePassword counts characters.
  if (security === 'wpa2' && password.length < 8) return 'a password of fewer than 8 letters';
  // With -x, the hex of valid UTF-8 never matches a scan.
  const fitsHex = flags.has('-x') && !isUtf8(ssidBytes(network.ssid));
  return ssidArgument(network) !== undefined || fitsHex ? undefined : 'an SSID that is not text';
}
