import { createPacer } from '../../common/pacing.js';
import { Budget } from '../../spreadsheet/budget.js';
import { wrongFormat } from '../../spreadsheet/problems.js';
import type { MacChoice, Security } from '../../wifi/network.js';
import { ssidFromHex, toSsid } from '../../wifi/ssid.js';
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
import { NO_PROXY, pacProxy, type ProxySetting, staticProxy } from '../entries/proxy.js';
import { NO_CA, trustInCertificates } from '../entries/server.js';
import type { ImportSource } from '../source.js';
import { at, flagAt, listAt, textAt, textsAt, type Value, walk } from '../syntax/value.js';
import { readSecurity as readSecurityWord } from '../table/words.js';
import { parseJson } from './syntax.js';

type Certificates = ReadonlyMap<string | undefined, string | undefined>;

const EMBEDDED = /^\s*(?:\{|\/[/*])[^]*"NetworkConfigurations"/i;
const MACS = new Map<string | undefined, MacChoice>([
  ['Hardware', 'device'],
  ['Automatic', 'random'],
]);

/** Open Network Configuration, wherever a policy keeps it. `undefined` if the JSON has none. */
export async function readOnc(
  documents: Value[],
  budget: Budget,
): Promise<ImportSource | undefined> {
  const configurations = await findConfigurations(documents, budget, true);
  if (configurations.length === 0) return undefined;
  return sourceFromEntries(entriesOf(configurations), 'onc');
}

async function findConfigurations(
  json: Value,
  budget: Budget,
  inStringsToo: boolean,
): Promise<Value[]> {
  const pace = createPacer();
  const found: Value[] = [];
  for (const value of walk(json)) {
    if (typeof value === 'string' && inStringsToo && EMBEDDED.test(value)) {
      for (const inner of await findConfigurations(
        await parseJson(Buffer.from(value), budget),
        budget,
        false,
      )) {
        found.push(inner);
      }
    }
    await pace();
    if (textAt(value, 'Type') === 'EncryptedConfiguration') {
      throw wrongFormat('The ONC file is encrypted. Export it again, without a passphrase.');
    }
    if (at(value, 'NetworkConfigurations') || textAt(value, 'Type') === 'UnencryptedConfiguration')
      found.push(value);
  }
  // Some tools save the network configurations with nothing around them.
  const bare = listAt(json).flatMap((document) => listAt(document));
  const isBare = found.length === 0 && bare.some((item) => at(item, 'GUID') && at(item, 'WiFi'));
  return isBare ? [new Map([['NetworkConfigurations', bare]])] : found;
}

function* entriesOf(configurations: Value[]): Generator<Entry> {
  for (const configuration of configurations) {
    const certificates: Certificates = new Map(
      listAt(configuration, 'Certificates').map((item) => [
        textAt(item, 'GUID'),
        textAt(item, 'X509'),
      ]),
    );
    for (const network of listAt(configuration, 'NetworkConfigurations')) {
      yield readNetwork(network, certificates);
    }
  }
}

/** A configuration's `Name` is only a label. */
function readNetwork(network: Value, certificates: Certificates): Entry {
  const wifi = at(network, 'WiFi');
  const hex = textAt(wifi, 'HexSSID');
  const ssid = hex ? ssidFromHex(hex) : toSsid(textAt(wifi, 'SSID') ?? '');
  if (flagAt(network, 'Remove')) return { ssid, leftOut: 'it asks for a removal.', isOther: true };
  if (!wifi) return { ssid, leftOut: 'it is not a Wi-Fi network.', isOther: true };
  const proxy = readProxy(at(network, 'ProxySettings') ?? at(wifi, 'ProxySettings'));
  const settings = {
    ...proxy.patch,
    hidden: flagAt(wifi, 'HiddenSSID'),
    autoJoin: flagAt(wifi, 'AutoConnect'),
    metered: flagAt(network, 'Metered'),
    mac: MACS.get(textAt(wifi, 'MACAddressRandomizationMode')),
  };
  const addressing = textAt(network, 'IPAddressConfigType');
  const isStatic = addressing
    ? addressing === 'Static'
    : !!textAt(network, 'StaticIPConfig', 'IPAddress');
  const notes = [proxy.note, isStatic && STATIC_ADDRESS];
  return { ssid, ...withSettings(readSecurity(wifi, certificates), settings, ...notes) };
}

function readSecurity(wifi: Value, certificates: Certificates): Settings | LeftOut {
  const word = textAt(wifi, 'Security') ?? '';
  if (/^WEP-8021X$/i.test(word)) return cannotHold('802.1X with WEP');
  if (word.includes('192')) return cannotHold('192-bit WPA3-Enterprise');
  const security: Security | undefined = readSecurityWord(word);
  if (!security) return { leftOut: 'its Security is missing or unknown.' };
  const passphrase = textAt(wifi, 'Passphrase');
  if (security === 'open' || security === 'owe') return openNetwork(security, passphrase);
  if (security === 'eap' || security === 'eap-wpa3') {
    return readOncEap(at(wifi, 'EAP'), security === 'eap-wpa3', certificates);
  }
  const hexKey = /^0x((?:[\da-f]{2}){5,})$/i.exec(
    security === 'wep' ? (passphrase ?? '') : '',
  )?.[1];
  return { patch: { security, password: hexKey ?? passphrase } };
}

function readOncEap(
  eap: Value | undefined,
  isWpa3: boolean,
  certificates: Certificates,
): Settings | LeftOut {
  const references = [...textsAt(eap, 'ServerCARefs'), ...textsAt(eap, 'ServerCARef')];
  const cas = [
    ...references.map((guid) => certificates.get(guid)),
    ...textsAt(eap, 'ServerCAPEMs'),
  ];
  const suffixes = textsAt(eap, 'DomainSuffixMatch');
  const alternativeNames = listAt(eap, 'SubjectAlternativeNameMatch')
    .filter((name) => textAt(name, 'Type') === 'DNS')
    .flatMap((name) => textsAt(name, 'Value'));
  return readEap({
    isWpa3,
    methods: [textAt(eap, 'Outer')],
    inner: textAt(eap, 'Inner'),
    identity: textAt(eap, 'Identity'),
    password: textAt(eap, 'Password'),
    anonymousIdentity: textAt(eap, 'AnonymousIdentity'),
    serverNames: suffixes.length > 0 ? suffixes : alternativeNames,
    trust:
      cas.length === 0 && flagAt(eap, 'UseSystemCAs') === false ? NO_CA : trustInCertificates(cas),
  });
}

function readProxy(proxy: Value | undefined): ProxySetting {
  const server = at(proxy, 'Manual', 'HTTPProxy') ?? at(proxy, 'Manual', 'SecureHTTPProxy');
  switch (textAt(proxy, 'Type')) {
    case 'Direct':
      return { patch: { proxy: 'none' } };
    case 'Manual':
      return staticProxy(
        textAt(server, 'Host'),
        textAt(server, 'Port'),
        textsAt(proxy, 'ExcludeDomains'),
      );
    case 'PAC':
    case 'WPAD':
      return pacProxy(textAt(proxy, 'PAC'));
    default:
      return NO_PROXY;
  }
}
