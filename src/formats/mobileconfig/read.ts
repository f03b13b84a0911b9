import { createPacer } from '../../common/pacing.js';
import { Budget } from '../../spreadsheet/budget.js';
import { decodeKnown } from '../../spreadsheet/decode.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import type { Security } from '../../wifi/network.js';
import { toSsid } from '../../wifi/ssid.js';
import { readEap } from '../entries/eap.js';
import {
  cannotHold,
  type Entry,
  type LeftOut,
  type Settings,
  openNetwork,
  sourceFromEntries,
  withSettings,
} from '../entries/entry.js';
import { NO_PROXY, pacProxy, type ProxySetting, staticProxy } from '../entries/proxy.js';
import { trustInCertificates } from '../entries/server.js';
import type { ImportSource } from '../source.js';
import { at, flagAt, listAt, textAt, textsAt, type Value, walk } from '../syntax/value.js';
import { parsePlist } from './plist.js';

type Payloads = ReadonlyMap<string | undefined, Value>;

const DER_SEQUENCE = 0x30;
const ENCRYPTIONS = new Map<string, Security>([
  ['none', 'open'],
  ['wep', 'wep'],
  ['wpa', 'wpa2'],
  ['wpa2', 'wpa2'],
  ['wpa3', 'wpa3'],
  ['any', 'wpa2'],
]);

/** The com.apple.wifi.managed payloads of a configuration profile. */
export async function readMobileconfig(file: Buffer, budget: Budget): Promise<ImportSource> {
  const profile = await parsePlist(file[0] === DER_SEQUENCE ? await unsigned(file) : file, budget);
  if (at(profile, 'EncryptedPayloadContent')) {
    throw wrongFormat('The profile is encrypted for one device. Export it again, unencrypted.');
  }
  const pace = createPacer();
  const networks: Value[] = [];
  const byUuid = new Map<string | undefined, Value>();
  for (const value of walk(profile)) {
    if (!(value instanceof Map)) continue;
    await pace();
    if (textAt(value, 'PayloadType') === 'com.apple.wifi.managed') networks.push(value);
    else byUuid.set(textAt(value, 'PayloadUUID')?.toUpperCase(), value);
  }
  return sourceFromEntries(entriesOf(networks, byUuid), 'mobileconfig');
}

async function unsigned(file: Buffer): Promise<Buffer> {
  const content = (await import('./signed-data.js')).signedContent(file);
  return content.indexOf('bplist') === 0 ? content : (await decodeKnown(content, undefined)).bytes;
}

function* entriesOf(networks: Value[], payloads: Payloads): Generator<Entry> {
  for (const network of networks) {
    const name = textAt(network, 'SSID_STR');
    const isPasspoint = !name && textAt(network, 'DomainName');
    const proxy = readProxy(network);
    const settings = {
      ...proxy.patch,
      hidden: flagAt(network, 'HIDDEN_NETWORK'),
      autoJoin: flagAt(network, 'AutoJoin'),
      mac: flagAt(network, 'DisableAssociationMACRandomization') ? ('device' as const) : undefined,
    };
    const security = isPasspoint ? cannotHold('Passpoint') : readSecurity(network, payloads);
    yield { ssid: toSsid(name ?? ''), ...withSettings(security, settings, proxy.note) };
  }
}

function readSecurity(network: Value, payloads: Payloads): Settings | LeftOut {
  const encryption = (textAt(network, 'EncryptionType') ?? 'Any').trim().toLowerCase();
  const security = ENCRYPTIONS.get(encryption);
  if (!security) return { leftOut: 'its EncryptionType is unknown.' };
  const password = textAt(network, 'Password');
  if (security === 'open') return openNetwork(security, password);
  const eap = at(network, 'EAPClientConfiguration');
  const methods = textsAt(eap, 'AcceptEAPTypes');
  if (methods.length === 0) {
    return encryption === 'any' && !password
      ? {
          leftOut: 'it has no password, and does not say that it is open. Add the network by hand.',
        }
      : { patch: { security, password } };
  }
  if (security === 'wep') return cannotHold('802.1X with WEP');
  const anchors = textsAt(eap, 'PayloadCertificateAnchorUUID').map((uuid) =>
    at(payloads.get(uuid.toUpperCase()), 'PayloadContent'),
  );
  const certificates = [...anchors, ...listAt(eap, 'TLSTrustedCertificates')];
  const isTtls = methods.find((type) => type === '21' || type === '25') === '21';
  return readEap({
    isWpa3: security === 'wpa3',
    methods,
    inner: isTtls ? textAt(eap, 'TTLSInnerAuthentication') : undefined,
    identity: textAt(eap, 'UserName'),
    password: textAt(eap, 'UserPassword'),
    anonymousIdentity: textAt(eap, 'OuterIdentity'),
    serverNames: textsAt(eap, 'TLSTrustedServerNames'),
    trust: trustInCertificates(
      certificates.map((data) =>
        Buffer.isBuffer(data) || typeof data === 'string' ? data : undefined,
      ),
    ),
  });
}

/** Every editor writes "None", which is therefore nobody's choice. */
function readProxy(network: Value): ProxySetting {
  const type = textAt(network, 'ProxyType')?.toLowerCase();
  if (type === 'auto') return pacProxy(textAt(network, 'ProxyPACURL'));
  if (type !== 'manual') return NO_PROXY;
  const proxy = staticProxy(textAt(network, 'ProxyServer'), textAt(network, 'ProxyServerPort'));
  const note = 'is taken without the login of its proxy, which Android does not keep.';
  return textAt(network, 'ProxyUsername') ? { note, ...proxy } : proxy;
}
