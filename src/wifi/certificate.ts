import { X509Certificate } from 'node:crypto';
import type { NetworkProfile } from './network.js';
import type { Reading } from './reading.js';

export interface CertificateSummary {
  /** The common name, or the whole name when it has none. */
  subject: string;
  /** ISO 8601. */
  expiresAt: string;
}

/** One certificate or several. Its own subject and expiry are those of the first to expire. */
export interface Ca extends CertificateSummary {
  /** The same for the same certificates in the same order: only their blocks, with LF. */
  pem: string;
  certificates: CertificateSummary[];
  /** None of them is a CA's or signed by itself, so none can be the root of a chain. */
  lacksAuthority?: true;
}

export const MAX_CA_FILE_BYTES = 256 * 1024;
const EXPIRY_WARNING_DAYS = 30;
/** A spreadsheet's cell holds 32,767 characters, and an export puts the PEM in one. */
const MAX_PEM_LENGTH = 32_000;
const DAY_MS = 24 * 60 * 60 * 1000;
const DER = { integer: 0x02, oid: 0x06, sequence: 0x30, longLength: 0x80 } as const;
const PEM_BEGIN = /-BEGIN\s*(?:X509\s*)?CERTIFICATE-/;
const PEM_END = /-END\s*(?:X509\s*)?CERTIFICATE-/;
/** White space, and what a line break becomes in JSON and in a workbook. */
const BREAKS = /\s|\\[rn]|_x000[AD]_/g;
const EXPORT_CURE =
  "Export only the CA's certificate, as Base-64 or DER X.509 (.pem, .crt or .cer).";
const NO_CERTIFICATE = { fault: `it holds no certificate. ${EXPORT_CURE}` };
const PRIVATE_KEY = {
  fault: `it holds a private key, which must never reach a tablet. ${EXPORT_CURE}`,
};
const DAMAGED = { fault: 'it holds a certificate that is cut short or damaged. Copy it again.' };

/** Thousands of networks may share a CA, and parsing one is slow. */
const remembered = new Map<string, Reading<Ca>>();
const MAX_REMEMBERED = 64;

/** Reads PEM, DER or bare base64, from a file's bytes or from a cell's text. */
export function readCa(input: Uint8Array | string): Reading<Ca> {
  if (input.length > MAX_CA_FILE_BYTES) {
    return { fault: `it is larger than ${MAX_CA_FILE_BYTES / 1024} KB. ${EXPORT_CURE}` };
  }
  if (typeof input !== 'string') return readBytes(Buffer.from(input));
  const reading = remembered.get(input) ?? readText(input);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (reading.value) remembered.set(input, reading);
  return reading;
}

export function caOf({ options }: Pick<NetworkProfile, 'options'>): Ca | undefined {
  return options?.caCert ? readCa(options.caCert).value : undefined;
}

/** A sentence, from 30 days before the network's CA expires. It does not name the network. */
export function expiryWarning(
  network: Pick<NetworkProfile, 'options'>,
  now: Date,
): string | undefined {
  const ca = caOf(network);
  if (!ca) return undefined;
  const left = Date.parse(ca.expiresAt) - now.getTime();
  if (left > EXPIRY_WARNING_DAYS * DAY_MS) return undefined;
  const tense = left < 0 ? 'expired' : 'expires';
  return `The CA certificate "${ca.subject}" ${tense} on ${expiryDay(ca)}. Give the network its new CA, and provision the tablets.`;
}

/** A sentence, if a server's own certificate was given in place of its CA's. It does not name the network. */
export function notAuthorityWarning(network: Pick<NetworkProfile, 'options'>): string | undefined {
  const ca = caOf(network);
  if (!ca?.lacksAuthority) return undefined;
  return `"${ca.subject}" is a server's own certificate, and not a CA's, so tablets are unlikely to trust the server. Give the certificate of the CA that signed it.`;
}

export function expiryDay({ expiresAt }: CertificateSummary): string {
  return expiresAt.slice(0, 'yyyy-mm-dd'.length);
}

function readBytes(bytes: Buffer): Reading<Ca> {
  const isDer =
    bytes[0] === DER.sequence && ((bytes[1] ?? 0) > DER.longLength || bytes[2] === DER.integer);
  if (isDer && !bytes.includes('-----BEGIN')) return readDer([bytes]);
  // All that counts is ASCII, so dropping the zero bytes reads UTF-16 in either order.
  return readText(bytes.toString('latin1').replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, ''));
}

function readText(text: string): Reading<Ca> {
  if (/BEGIN[A-Z\d\s]{0,30}PRIVATE\s*KEY/.test(text)) return PRIVATE_KEY;
  const blocks = text.split(PEM_BEGIN).slice(1);
  if (text.split(PEM_END).length - 1 !== blocks.length) return DAMAGED;
  if (blocks.length === 0) {
    const bytes = fromBase64(text);
    return bytes?.[0] === DER.sequence ? readDer([bytes]) : NO_CERTIFICATE;
  }
  const bodies = blocks.map((block) => {
    const end = block.search(PEM_END);
    return end < 0 ? undefined : fromBase64(block.slice(0, end).replaceAll('-', ''));
  });
  return bodies.every((body) => body !== undefined) ? readDer(bodies) : DAMAGED;
}

function fromBase64(text: string): Buffer | undefined {
  const digits = text.replace(BREAKS, '');
  return /^[A-Za-z\d+/]+={0,2}$/.test(digits) ? Buffer.from(digits, 'base64') : undefined;
}

/** Each part may hold several certificates, one after another. */
function readDer(parts: Buffer[]): Reading<Ca> {
  const found = new Map<string, CertificateSummary>();
  let pem = '';
  let hasAuthority = false;
  for (let rest of parts) {
    while (rest.length > 0) {
      const certificate = parse(rest);
      if (!certificate) return whyNotCertificate(rest);
      const block = certificate.toString();
      if (!found.has(block)) pem += block;
      if (pem.length > MAX_PEM_LENGTH) {
        return {
          fault: "it holds too many certificates. Give only the CA of the network's server.",
        };
      }
      found.set(block, summarise(certificate));
      hasAuthority ||= certificate.ca || certificate.subject === certificate.issuer;
      rest = rest.subarray(certificate.raw.length);
    }
  }
  const certificates = [...found.values()];
  const [first] = certificates.toSorted((a, b) => a.expiresAt.localeCompare(b.expiresAt));
  if (!first) return NO_CERTIFICATE;
  return { value: { ...first, pem, certificates, ...(!hasAuthority && { lacksAuthority: true }) } };
}

function parse(der: Buffer): X509Certificate | undefined {
  try {
    const certificate = new X509Certificate(der);
    return Number.isNaN(Date.parse(certificate.validTo)) ? undefined : certificate;
  } catch {
    return undefined;
  }
}

/** By what its outer sequence starts with: a key or a .pfx has a version, and a .p7b an OID. */
function whyNotCertificate(der: Buffer): { fault: string } {
  const lengthByte = der[1] ?? 0;
  const firstTag = der[2 + Math.max(lengthByte - DER.longLength, 0)];
  if (firstTag === DER.integer) return PRIVATE_KEY;
  return firstTag === DER.oid ? NO_CERTIFICATE : DAMAGED;
}

function summarise(certificate: X509Certificate): CertificateSummary {
  // Node gives no subject at all for an empty name.
  const names = (certificate.subject as string | undefined)?.split('\n') ?? ['no name'];
  const common = names.findLast((name) => name.startsWith('CN='))?.slice('CN='.length);
  return {
    subject: (common ?? names.join(', '))
      .replace(/\\([,+"\\<>;#= ])/g, '$1')
      .replace(/\p{C}/gu, ''),
    expiresAt: new Date(certificate.validTo).toISOString(),
  };
}
