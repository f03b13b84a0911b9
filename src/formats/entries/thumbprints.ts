import { createHash } from 'node:crypto';

/** The SHA-1 and the SHA-256 of each certificate of a PEM text. */
export function thumbprintsOf(pem: string): string[] {
  return [...pem.matchAll(/BEGIN CERTIFICATE-----([^-]+)/g)].flatMap(([, base64 = '']) =>
    ['sha1', 'sha256'].map((kind) => createHash(kind).update(base64, 'base64').digest('hex')),
  );
}
