import { readEap } from '../entries/eap.js';
import { cannotHold, type LeftOut, type Settings } from '../entries/entry.js';
import { trustInCertificates } from '../entries/server.js';
import { all, exactAt, first, wordAt, type XmlElement } from '../syntax/xml-tree.js';

const NON_EAP_METHODS = new Map([
  ['1', 'pap'],
  ['2', 'mschap'],
  ['3', 'mschapv2'],
]);

/** The methods are listed with the preferred first. */
export function readEapMetadata(methods: XmlElement[], isWpa3 = false): Settings | LeftOut {
  let refusal: LeftOut | undefined;
  for (const method of methods) {
    const settings = readMethod(method, isWpa3);
    if ('patch' in settings) return settings;
    refusal ??= settings;
  }
  return refusal ?? cannotHold('no EAP method');
}

/** GÉANTLink follows an earlier draft, which has other names for some elements. */
function readMethod(method: XmlElement, isWpa3: boolean): Settings | LeftOut {
  const inner = first(method, 'InnerAuthenticationMethod');
  const nonEap = typeOf(inner, 'NonEAPAuthMethod');
  const client = (name: string): string | undefined =>
    exactAt(method, 'ClientSideCredential', name) ?? exactAt(inner, 'ClientSideCredential', name);
  const server = (name: string): string[] =>
    all(method, 'ServerSideCredential', name).map(
      (element) => wordAt(element, 'cert-data') ?? element.text.trim(),
    );
  return readEap({
    isWpa3,
    methods: [typeOf(method, 'EAPMethod')],
    inner: nonEap ? (NON_EAP_METHODS.get(nonEap) ?? nonEap) : typeOf(inner, 'EAPMethod'),
    identity: client('UserName'),
    password: client('Password'),
    anonymousIdentity: client('OuterIdentity') ?? client('AnonymousIdentity'),
    realm: /^@?([\w.-]{1,200})$/.exec(client('InnerIdentitySuffix')?.trim() ?? '')?.[1],
    serverNames: [...server('ServerID'), ...server('ServerName')],
    trust: trustInCertificates(server('CA')),
  });
}

function typeOf(parent: XmlElement | undefined, name: string): string | undefined {
  return wordAt(parent, name, 'Type') ?? wordAt(parent, name);
}
