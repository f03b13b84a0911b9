import { printable } from '../../common/text.js';
import { trustsSystemBundle } from '../../wifi/ca-file.js';
import { MAX_CA_FILE_BYTES, readCa } from '../../wifi/certificate.js';
import { isPublicSuffix } from '../../wifi/domains.js';
import type { NetworkPatch } from '../../wifi/network.js';
import type { EntryRemarks } from '../source.js';

/** Whom an EAP entry trusts. With neither field, the system's CAs. */
export type Trust = Pick<NetworkPatch, 'caCert'> & Pick<EntryRemarks, 'absentCa' | 'thumbprints'>;

const LONGEST_PATH = 200;
const MAX_CERTIFICATES = 20;

const DAMAGED: Trust = { absentCa: 'its CA certificate in the file is damaged' };
export const NO_CA: Trust = { absentCa: 'it names no CA certificate, and so trusts any server' };

/** A path is never opened: it is one on another machine. */
export function trustInPath(path: string): Trust {
  const trust = { caFile: path.replace(/^file:\/\//, ''), caFolder: '', domain: '' };
  if (trustsSystemBundle({ trust })) return {};
  const shown = printable(path.slice(0, LONGEST_PATH));
  return { absentCa: `its CA certificate, ${shown}, is not in the file` };
}

/** Each is DER, PEM or base64, or `undefined` where a reference led nowhere. */
export function trustInCertificates(certificates: (Buffer | string | undefined)[]): Trust {
  if (certificates.length === 0) return {};
  if (certificates.length > MAX_CERTIFICATES)
    return { absentCa: 'it names too many CA certificates' };
  const blocks: string[] = [];
  for (const certificate of certificates) {
    if (!certificate) return { absentCa: 'its CA certificate is not in the file' };
    if (certificate.length > MAX_CA_FILE_BYTES) return DAMAGED;
    const text = typeof certificate === 'string' ? certificate : asText(certificate);
    const pem = readCa(text).value?.pem;
    if (!pem) return DAMAGED;
    blocks.push(pem);
  }
  return { caCert: blocks.join('') };
}

/** Text, unlike bytes, is parsed once however many networks share it. */
function asText(certificate: Buffer): string {
  return certificate.toString(certificate.includes('-----BEGIN') ? 'latin1' : 'base64');
}

/**
 * Server names as Android's domain, which matches by suffix. Of a name with wildcards that leaves
 * what follows the last, if one organisation could own it.
 */
export function domainOf(names: readonly string[]): string | undefined {
  const domains = names
    .flatMap((name) => name.split(/[;,]/))
    .map((name) => name.trim().replace(/^DNS:|^\^|\$$|\\/gi, ''))
    .map((name) => {
      const wildcard = name.lastIndexOf('*');
      if (wildcard < 0) return name.replace(/^\./, '');
      const suffix = name.slice(wildcard).split('.').slice(1).join('.');
      return isPublicSuffix(suffix) ? '' : suffix;
    })
    .filter((name) => name && !name.includes(':'));
  return [...new Set(domains)].join(';') || undefined;
}
