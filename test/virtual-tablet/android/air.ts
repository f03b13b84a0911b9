// The access points nearby, and whether a saved network gets onto one.
import { isUtf8 } from 'node:buffer';
import { pbkdf2Sync } from 'node:crypto';
import { hasRawKey, type Credentials, type Entry, type Security } from './entry.js';
import { kindOf, TYPES } from './xml-security.js';

export interface AccessPoint {
  password?: string;
  /** By default, whatever the saved network has. 'mixed' is WPA2 and WPA3. */
  security?: Security | 'mixed' | 'wpa3-eap';
  /** Its bytes, for a name that is not text. */
  ssid?: Buffer;
  hidden?: boolean;
  bssid?: string;
  identity?: string;
  /** The name on the RADIUS server's certificate, and the PEM of its CA if that is not a public one. */
  domain?: string;
  ca?: string;
  /** With 'timeout' it is at the edge of coverage, and the handshake never ends. */
  fails?: 'dhcp' | 'internet' | 'timeout';
}

/** By SSID; a string is the password. */
export type InRange = Record<string, string | AccessPoint>;

export type Outcome =
  'unseen' | 'wrong-password' | 'eap-failure' | 'timeout' | 'dhcp' | 'internet' | 'joined';

export const BSSID = '02:00:00:00:01:00';

export function findAccessPoint(inRange: InRange, { ssid }: Credentials): AccessPoint | undefined {
  const points = Object.entries(inRange).map(([name, given]) => ({
    ssid: Buffer.from(name),
    ...(typeof given === 'string' ? { password: given } : given),
  }));
  return points.find((point) => point.ssid.equals(ssid));
}

export function opensWith({ secret, security, ssid }: Credentials, password: string): boolean {
  if (secret === password) return true;
  if (security !== 'wpa2' || secret.length !== 64) return false;
  return secret.toLowerCase() === pbkdf2Sync(password, ssid, 4096, 32, 'sha1').toString('hex');
}

/** Scans are matched by the SSID's string, and a scan gives text wherever it can. */
function ssidMatches({ shownSsid, network }: Entry, api: number): boolean {
  if (isUtf8(network.ssid)) return shownSsid.startsWith('"');
  return (
    api >= 33 && shownSsid === (api === 33 ? shownSsid.toUpperCase() : shownSsid.toLowerCase())
  );
}

function securityMatches(entry: Entry, { security }: AccessPoint, api: number): boolean {
  const offers = (wanted: Security) =>
    entry.network.security === wanted ||
    entry.types.some(({ type }) => kindOf(type).security === wanted);
  if (security === 'wpa3-eap')
    return (
      entry.enterprise?.wpa3 === true || entry.types.some(({ type }) => type === TYPES.wpa3Eap)
    );
  if (security === 'eap') return entry.enterprise?.wpa3 === false;
  if (security === 'wpa3') return offers('wpa3') && !hasRawKey(entry);
  if (security !== 'mixed') return !security || offers(security);
  // Android 12 picks SAE there, and then refuses a raw key.
  return hasRawKey(entry) ? api !== 31 && api !== 32 : offers('wpa2') || offers('wpa3');
}

function trustsServer(
  { enterprise }: Entry,
  point: AccessPoint,
  api: number,
  ca: string | undefined,
): boolean {
  if (!enterprise) return true;
  const { caFile, caFolder, domain, identity } = enterprise;
  const ownCa = caFile.startsWith('/');
  const squeezed = (pem: string) => pem.replace(/\s/g, '');
  if (ownCa && !ca?.includes('BEGIN CERTIFICATE')) return false;
  if (ownCa && point.ca && !squeezed(ca ?? '').includes(squeezed(point.ca))) return false;
  if (!caFile && caFolder && point.ca) return false;
  if (point.identity !== undefined && point.identity !== identity) return false;
  // Before Android 10 a list is taken for one name.
  if (api < 29 && domain.includes(';')) return false;
  const served = `.${point.domain}`.toLowerCase();
  return (
    !domain ||
    !point.domain ||
    domain
      .toLowerCase()
      .split(';')
      .some((one) => served.endsWith(`.${one}`))
  );
}

/** `ca` is what the supplicant can read of the entry's CA file. */
export function attempt(entry: Entry, point: AccessPoint, api: number, ca?: string): Outcome {
  const { network, options, status } = entry;
  const pinnedElsewhere =
    options.bssid && options.bssid !== 'any' && options.bssid !== (point.bssid ?? BSSID);
  if (status.disabled || !options.autoJoin || pinnedElsewhere) return 'unseen';
  if (point.hidden && !network.hidden) return 'unseen';
  if (!ssidMatches(entry, api) || !securityMatches(entry, point, api)) return 'unseen';
  if (point.password && !point.security && !network.secret) return 'unseen';
  if (point.fails === 'timeout') return 'timeout';
  if (!trustsServer(entry, point, api, ca)) return 'eap-failure';
  if (point.password === undefined || opensWith(network, point.password))
    return point.fails === 'dhcp' && options.staticIp ? 'joined' : (point.fails ?? 'joined');
  // WEP has no handshake, so a wrong key associates and then gets no address.
  if (network.security === 'wep') return 'dhcp';
  return entry.enterprise ? 'eap-failure' : 'wrong-password';
}
