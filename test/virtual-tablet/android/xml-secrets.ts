// Common Criteria (NIAP) mode: a secret becomes a section that only the tablet can read.
import { createCipheriv, createHash } from 'node:crypto';
import { contentOf, find, put, section, value, type Element } from './xml.js';

const KEYSTORE_KEY = Buffer.alloc(32, 'virtual tablet');
const SECRETS = [
  ['WifiConfiguration', 'PreSharedKey'],
  ['WifiEnterpriseConfiguration', 'Password'],
] as const;

/** Counter mode, so the same call encrypts and decrypts. */
function crypt(bytes: Buffer, iv: Buffer): Buffer {
  return createCipheriv('aes-256-ctr', KEYSTORE_KEY, Buffer.alloc(16, iv)).update(bytes);
}

export function encryptedSection(tag: string, secret: string): Element {
  const iv = createHash('sha256').update(secret).digest().subarray(0, 12);
  return section(tag, [
    value('byte-array', 'EncryptedData', crypt(Buffer.from(secret), iv).toString('hex')),
    value('byte-array', 'IV', iv.toString('hex')),
  ]);
}

export function encryptSecrets(network: Element): void {
  for (const [tag, name] of SECRETS) {
    const parent = find(network, tag);
    const secret = contentOf(parent, name);
    if (parent && secret) put(parent, encryptedSection(name, secret));
  }
}

export function decryptSecrets(network: Element): void {
  for (const [tag, name] of SECRETS) {
    const parent = find(network, tag);
    const sealed = find(parent, name);
    if (!parent || sealed?.tag !== name) continue;
    const bytes = (part: string) => Buffer.from(contentOf(sealed, part) || '00', 'hex');
    put(parent, value('string', name, crypt(bytes('EncryptedData'), bytes('IV')).toString()));
  }
}
