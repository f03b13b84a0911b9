import { rootCertificates } from 'node:tls';
import { readEap } from '../entries/eap.js';
import type { LeftOut, Settings } from '../entries/entry.js';
import { type Trust, trustInCertificates } from '../entries/server.js';
import { thumbprintsOf } from '../entries/thumbprints.js';
import { descendants, first, wordAt, type XmlElement } from '../syntax/xml-tree.js';

let publicRoots: Map<string, string> | undefined;

/** A profile's 802.1X settings. Windows keeps the login elsewhere. */
export function readWindowsEap(oneX: XmlElement | undefined, isWpa3: boolean): Settings | LeftOut {
  const host = first(oneX, 'EAPConfig', 'EapHostConfig');
  const config = first(host, 'Config');
  const texts = (...names: string[]): string[] =>
    names
      .flatMap((name) => descendants(config, name).map(({ text }) => text.trim()))
      .filter(Boolean);
  const isPrivate = !texts('EnableIdentityPrivacy', 'IdentityPrivacy').includes('false');
  return readEap({
    isWpa3,
    methods: [wordAt(host, 'EapMethod', 'Type')],
    inner: innerMethod(config),
    anonymousIdentity: isPrivate ? texts('AnonymousUserName', 'AnonymousIdentity')[0] : undefined,
    serverNames: texts('ServerNames'),
    trust: trustInThumbprints(texts('TrustedRootCA', 'TrustedRootCAHash')),
  });
}

function innerMethod(config: XmlElement | undefined): string | undefined {
  const [ttls] = first(config, 'EapTtls', 'Phase2Authentication')?.children ?? [];
  if (!ttls) return wordAt(config, 'Eap', 'EapType', 'Eap', 'Type');
  return wordAt(ttls, 'EapMethod', 'Type') ?? ttls.name.replace(/Authentication$/, '');
}

/** A profile names its CAs by their hashes. Those of public CAs can be looked up. */
function trustInThumbprints(thumbprints: string[]): Trust {
  const hashes = thumbprints.map((text) =>
    // Windows drops a byte's leading zero.
    text
      .split(/[\s:]+/)
      .map((byte) => byte.padStart(2, '0'))
      .join('')
      .toLowerCase(),
  );
  const unknown = hashes.find((hash) => !findPublicRoot(hash));
  if (unknown === undefined) return trustInCertificates(hashes.map(findPublicRoot));
  const readable = hashes.filter((hash) => /^[\da-f]{40,64}$/.test(hash));
  const name = readable.includes(unknown) ? `, with the thumbprint ${unknown},` : '';
  return { absentCa: `its CA certificate${name} is not in the file`, thumbprints: readable };
}

function findPublicRoot(hash: string): string | undefined {
  publicRoots ??= new Map(
    rootCertificates.flatMap((pem) => thumbprintsOf(pem).map((known) => [known, pem] as const)),
  );
  return publicRoots.get(hash);
}
