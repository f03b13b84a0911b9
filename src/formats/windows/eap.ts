import { rootCertificates } from 'node:tls';
import { readEapMetadata } from '../eap-config/methods.js';
import { readEap } from '../entries/eap.js';
import type { LeftOut, Settings } from '../entries/entry.js';
import { type Trust, trustInCertificates } from '../entries/server.js';
import { thumbprintsOf } from '../entries/thumbprints.js';
import { descendants, first, wordAt, type XmlElement } from '../syntax/xml-tree.js';
import { readFlag } from '../table/words.js';

let publicRoots: Map<string, string> | undefined;

/** A profile's 802.1X settings. Windows keeps the login elsewhere. */
export function readWindowsEap(oneX: XmlElement | undefined, isWpa3: boolean): Settings | LeftOut {
  const host = first(oneX, 'EAPConfig', 'EapHostConfig');
  const config = first(host, 'Config');
  // GÉANTLink, which eduroam's installers add for TTLS, keeps its settings as EAP metadata.
  const methods = descendants(config, 'AuthenticationMethod');
  if (methods.length > 0) return readEapMetadata(methods, isWpa3);
  const texts = (...names: string[]): string[] =>
    names
      .flatMap((name) => descendants(config, name).map(({ text }) => text.trim()))
      .filter(Boolean);
  const privacy = texts('EnableIdentityPrivacy', 'IdentityPrivacy').map(readFlag);
  const isPrivate = !privacy.includes(false);
  const settings = readEap({
    isWpa3,
    methods: [wordAt(host, 'EapMethod', 'Type')],
    inner: innerMethod(config),
    anonymousIdentity: isPrivate ? texts('AnonymousUserName', 'AnonymousIdentity')[0] : undefined,
    serverNames: texts('ServerNames'),
    trust: trustInThumbprints(texts('TrustedRootCA', 'TrustedRootCAHash')),
  });
  // PEAP keeps only the name, which may be empty. TTLS keeps the whole outer identity.
  const isPeap = 'patch' in settings && settings.patch.eapMethod === 'peap';
  const hasOuter = isPrivate && (privacy.includes(true) || texts('AnonymousUserName').length > 0);
  return isPeap && hasOuter ? { ...settings, outerTakesRealm: true } : settings;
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
