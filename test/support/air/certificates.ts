import { mkdtemp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from './programs.js';

const NEW_KEY = [
  'req',
  '-x509',
  '-days',
  '90',
  '-nodes',
  '-newkey',
  'ec',
  '-pkeyopt',
  'ec_paramgen_curve:P-256',
];

/** A new certificate authority, with its files in a folder below `work`. */
export async function createAuthority(work: string, name: string) {
  const folder = await mkdtemp(join(work, 'ca-'));
  const openssl = (...args: string[]) => run(folder, 'openssl', ...args);
  await openssl(...NEW_KEY, '-subj', `/CN=${name}`, '-keyout', 'ca.key', '-out', 'ca.pem');
  const file = join(folder, 'ca.pem');
  return {
    file,
    pem: await readFile(file),
    /** Its name in a folder of trusted CAs. */
    hashedName: `${(await openssl('x509', '-in', file, '-noout', '-subject_hash')).trim()}.0`,
    /** A server's key and certificate, in one PEM text. */
    issue: (domain: string) =>
      openssl(
        ...[...NEW_KEY, '-subj', `/CN=${domain}`, '-CA', file, '-CAkey', 'ca.key', '-keyout', '-'],
        ...['-addext', `subjectAltName=DNS:${domain}`, '-addext', 'basicConstraints=CA:FALSE'],
      ),
  };
}
