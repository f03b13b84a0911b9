import { Budget } from '../../spreadsheet/budget.js';
import { toSsid } from '../../wifi/ssid.js';
import { readEap } from '../entries/eap.js';
import {
  cannotHold,
  type Entry,
  type LeftOut,
  type Settings,
  sourceFromEntries,
} from '../entries/entry.js';
import { trustInCertificates } from '../entries/server.js';
import type { ImportSource } from '../source.js';
import {
  all,
  descendants,
  exactAt,
  first,
  parseXml,
  wordAt,
  type XmlElement,
} from '../syntax/xml-tree.js';

const NON_EAP_METHODS = new Map([
  ['1', 'pap'],
  ['2', 'mschap'],
  ['3', 'mschapv2'],
]);

/** The EAP metadata (draft-winter-opsawg-eap-metadata) that eduroam's CAT hands out. */
export async function readEapConfig(bytes: Buffer, budget: Budget): Promise<ImportSource> {
  return sourceFromEntries(entriesOf(await parseXml(bytes, budget)), 'eap-config');
}

function* entriesOf(document: XmlElement): Generator<Entry> {
  for (const provider of descendants(document, 'EAPIdentityProvider')) {
    const settings = firstUsable(all(provider, 'AuthenticationMethods', 'AuthenticationMethod'));
    const places = all(provider, 'CredentialApplicability', 'IEEE80211');
    const names = new Set(places.map((place) => exactAt(place, 'SSID') ?? '').filter(Boolean));
    for (const name of names) yield { ssid: toSsid(name), ...settings };
    if (names.size === 0) yield { ssid: undefined, leftOut: 'it names no SSID, as for Passpoint.' };
  }
}

/** The methods are listed with the preferred first. */
function firstUsable(methods: XmlElement[]): Settings | LeftOut {
  let refusal: LeftOut | undefined;
  for (const method of methods) {
    const settings = readMethod(method);
    if ('patch' in settings) return settings;
    refusal ??= settings;
  }
  return refusal ?? cannotHold('no EAP method');
}

function readMethod(method: XmlElement): Settings | LeftOut {
  const inner = first(method, 'InnerAuthenticationMethod');
  const nonEap = typeOf(inner, 'NonEAPAuthMethod');
  const client = (name: string): string | undefined =>
    exactAt(method, 'ClientSideCredential', name) ?? exactAt(inner, 'ClientSideCredential', name);
  const server = (name: string): string[] =>
    all(method, 'ServerSideCredential', name).map(({ text }) => text.trim());
  return readEap({
    methods: [typeOf(method, 'EAPMethod')],
    inner: nonEap ? (NON_EAP_METHODS.get(nonEap) ?? nonEap) : typeOf(inner, 'EAPMethod'),
    identity: client('UserName'),
    password: client('Password'),
    anonymousIdentity: client('OuterIdentity'),
    realm: /^@?([\w.-]{1,200})$/.exec(client('InnerIdentitySuffix')?.trim() ?? '')?.[1],
    serverNames: server('ServerID'),
    trust: trustInCertificates(server('CA')),
  });
}

function typeOf(parent: XmlElement | undefined, name: string): string | undefined {
  return wordAt(parent, name, 'Type') ?? wordAt(parent, name);
}
