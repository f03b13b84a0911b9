import { createHash } from 'node:crypto';
import { paced } from '../../common/pacing.js';
import { Budget } from '../../spreadsheet/budget.js';
import type { MacChoice } from '../../wifi/network.js';
import { toSsid } from '../../wifi/ssid.js';
import { LATER_WEP_KEY } from '../../wifi/store-document.js';
import { readEap } from '../entries/eap.js';
import {
  cannotHold,
  type Entry,
  type LeftOut,
  type Settings,
  openNetwork,
  sourceFromEntries,
  STATIC_ADDRESS,
  withSettings,
} from '../entries/entry.js';
import { NO_PROXY, pacProxy } from '../entries/proxy.js';
import { NO_CA, type Trust, trustInCertificates, trustInPath } from '../entries/server.js';
import type { ImportSource } from '../source.js';
import { readFlag } from '../table/words.js';
import { type Keyfile, parsingKeyfiles, unescapeValue } from './syntax.js';

/** A setting's text, or nothing if it is empty. */
type Get = (key: string) => string | undefined;

const GROUPS = new Map([
  ...['connection', 'wifi', 'wifi-security', '802-1x', 'proxy', 'ipv4', 'ipv6'].map(
    (name) => [name, name] as const,
  ),
  ['802-11-wireless', 'wifi'],
  ['802-11-wireless-security', 'wifi-security'],
]);
const MACS = new Map<string | undefined, MacChoice>([
  ['permanent', 'device'],
  ['random', 'random'],
  ['stable', 'random'],
  ['stable-ssid', 'random'],
]);
const METERED = new Map<string | undefined, boolean>([
  ['1', true],
  ['yes', true],
  ['true', true],
  ['2', false],
  ['no', false],
  ['false', false],
]);
const BLOB = 'data:;base64,';
const IN_KEYRING =
  "its password is in a user's keyring, and not in the file. In the connection's settings, store the password for all users, and copy the file again.";

/** NetworkManager's connection profiles, as nm-settings-keyfile(5) describes them. */
export async function readKeyfiles(bytes: Buffer, budget: Budget): Promise<ImportSource> {
  const keyfiles = await paced(
    parsingKeyfiles(bytes.toString(), (group) => GROUPS.get(group), budget),
  );
  return sourceFromEntries(entriesOf(keyfiles), 'keyfile');
}

function* entriesOf(keyfiles: Keyfile[]): Generator<Entry> {
  for (const keyfile of keyfiles) {
    const get: Get = (key) => unescapeValue(keyfile.get(key) ?? '') || undefined;
    if (!keyfile.has('wifi')) {
      yield { ssid: undefined, leftOut: 'it is not a Wi-Fi connection.', isOther: true };
      continue;
    }
    const proxy = /^(?:1|auto)$/.test(word(get, 'proxy.method'))
      ? pacProxy(get('proxy.pac-url'))
      : NO_PROXY;
    const hidden = word(get, 'wifi.hidden');
    const autoconnect = word(get, 'connection.autoconnect');
    const settings = {
      ...proxy.patch,
      hidden: hidden ? readFlag(hidden) : undefined,
      autoJoin: autoconnect ? readFlag(autoconnect) : undefined,
      metered: METERED.get(word(get, 'connection.metered')),
      mac: MACS.get(word(get, 'wifi.cloned-mac-address')),
    };
    // A key under [wifi] has lost the heading above it, and the network is not open for that.
    const isSecured =
      keyfile.has('wifi-security') ||
      keyfile.has('802-1x') ||
      ['security', 'key-mgmt', 'psk'].some((key) => get(`wifi.${key}`));
    const ssid = toSsid(bytesOf(get('wifi.ssid') ?? ''));
    const isStatic = ['ipv4', 'ipv6'].some(
      (group) =>
        word(get, `${group}.method`) === 'manual' ||
        ['address1', 'addresses1', 'addresses'].some((key) => get(`${group}.${key}`)),
    );
    const notes = [proxy.note, isStatic && STATIC_ADDRESS];
    yield { ssid, ...withSettings(readSecurity(get, isSecured), settings, ...notes) };
  }
}

function word(get: Get, key: string): string {
  return get(key)?.trim().toLowerCase() ?? '';
}

/** Bytes are text, in which a semicolon is escaped, or else a list such as 67;97;102; */
function bytesOf(value: string): Buffer {
  const numbers = value.trim().replace(/;$/, '').split(';');
  const isList =
    value.includes(';') &&
    numbers.every((byte) => /^\s*\d{1,3}\s*$/.test(byte) && Number(byte) < 256);
  return isList ? Buffer.from(numbers.map(Number)) : Buffer.from(value.replaceAll('\\;', ';'));
}

function readSecurity(get: Get, isSecured: boolean): Settings | LeftOut {
  if (!/^(?:infrastructure)?$/.test(word(get, 'wifi.mode'))) {
    return { leftOut: 'it is a hotspot or a mesh that the computer itself makes.', isOther: true };
  }
  if (!isSecured) return { patch: { security: 'open' } };
  const kind = word(get, 'wifi-security.key-mgmt');
  if (kind === 'owe') return openNetwork('owe', get('wifi-security.psk'));
  if (kind === 'wpa-eap') return readKeyfileEap(get);
  if (kind === 'wpa-eap-suite-b-192') return cannotHold('192-bit WPA3-Enterprise');
  if (kind === 'ieee8021x') return cannotHold('802.1X with WEP');
  if (kind !== 'none' && kind !== 'wpa-psk' && kind !== 'sae') {
    return { leftOut: 'its key-mgmt is missing or unknown.' };
  }
  if (kind === 'none' && Number(word(get, 'wifi-security.wep-tx-keyidx')) > 0)
    return cannotHold(LATER_WEP_KEY);
  const password = kind === 'none' ? wepKey(get) : get('wifi-security.psk');
  const flags = word(get, `wifi-security.${kind === 'none' ? 'wep-key' : 'psk'}-flags`);
  if (!password && Number(flags) > 0) return { leftOut: IN_KEYRING };
  const security = ({ none: 'wep', 'wpa-psk': 'wpa2', sae: 'wpa3' } as const)[kind];
  return { patch: { security, password } };
}

function wepKey(get: Get): string | undefined {
  const key = get('wifi-security.wep-key0');
  if (!key || word(get, 'wifi-security.wep-key-type') !== '2') return key;
  // A WEP passphrase is repeated to 64 bytes, and its hash cut to 104 bits.
  return createHash('md5').update(Buffer.alloc(64, key)).digest('hex').slice(0, 26);
}

function readKeyfileEap(get: Get): Settings | LeftOut {
  const names = ['domain-suffix-match', 'domain-match', 'altsubject-matches'].map((key) =>
    get(`802-1x.${key}`),
  );
  return readEap({
    methods: get('802-1x.eap')?.split(';') ?? [],
    inner: (get('802-1x.phase2-auth') ?? get('802-1x.phase2-autheap'))?.split(';')[0],
    identity: get('802-1x.identity'),
    password: get('802-1x.password'),
    anonymousIdentity: get('802-1x.anonymous-identity'),
    serverNames: [names.find(Boolean) ?? ''],
    trust: readTrust(get),
  });
}

function readTrust(get: Get): Trust {
  const ca = (get('802-1x.ca-cert') ?? get('802-1x.ca-path'))?.trim();
  if (!ca) return readFlag(word(get, '802-1x.system-ca-certs')) ? {} : NO_CA;
  if (ca.startsWith(BLOB)) return trustInCertificates([ca.slice(BLOB.length)]);
  return ca.startsWith('48;') ? trustInCertificates([bytesOf(ca)]) : trustInPath(ca);
}
