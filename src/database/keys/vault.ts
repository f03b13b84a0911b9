import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { WifleetError } from '../../common/errors.js';

// An envelope is: version, nonce, ciphertext, tag.
const VERSION = 1;
const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const HEADER_BYTES = 1 + NONCE_BYTES;
const SUBKEY_BYTES = 32;
const INHERITANCE = 'inheritance';

function subkey(key: Uint8Array, purpose: string): Buffer {
  return Buffer.from(hkdfSync('sha256', key, '', `wifleet ${purpose}`, SUBKEY_BYTES));
}

/** Encrypts what the database stores. */
export class Vault {
  #sealingKey: Buffer;
  #fingerprintKey: Buffer;
  /** They only open: another process may store, just after a rotation, what it sealed before. */
  #retiredKeys: Buffer[] = [];

  constructor(
    key: Uint8Array,
    /** The key file's path, or "WIFLEET_KEY". */
    public keySource: string,
  ) {
    this.#sealingKey = subkey(key, 'seal');
    this.#fingerprintKey = subkey(key, 'fingerprint');
  }

  /** `context` says where the value belongs, so that it does not open when copied elsewhere. */
  seal(plain: Uint8Array | string, context: string): Uint8Array<ArrayBuffer> {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#sealingKey, nonce).setAAD(Buffer.from(context));
    const body = [cipher.update(plain), cipher.final(), cipher.getAuthTag()];
    return new Uint8Array(Buffer.concat([Buffer.of(VERSION), nonce, ...body]));
  }

  open(sealed: Uint8Array, context: string): Buffer {
    for (const key of [this.#sealingKey, ...this.#retiredKeys]) {
      const plain = decrypt(key, sealed, context);
      if (plain) return plain;
    }
    throw new WifleetError(
      'DATABASE_DAMAGED',
      `The encrypted value "${context}" in the database is damaged or was altered. ` +
        'Restore the database from a backup.',
    );
  }

  /** Equal for equal parts in one installation, and no help in guessing them without its key. */
  fingerprint(...parts: string[]): string {
    return createHmac('sha256', this.#fingerprintKey).update(JSON.stringify(parts)).digest('hex');
  }

  /** Fingerprints must outlast a rotation, so the next key keeps theirs, sealed under itself. */
  exportKeysFor(next: Vault): Uint8Array<ArrayBuffer> {
    const keys = [this.#fingerprintKey, this.#sealingKey, ...this.#retiredKeys];
    return next.seal(Buffer.concat(keys), INHERITANCE);
  }

  inherit(sealedInheritance: Uint8Array): void {
    const keys = this.open(sealedInheritance, INHERITANCE);
    this.#fingerprintKey = keys.subarray(0, SUBKEY_BYTES);
    for (let at = SUBKEY_BYTES; at < keys.length; at += SUBKEY_BYTES)
      this.#retiredKeys.push(keys.subarray(at, at + SUBKEY_BYTES));
  }

  /** Follows a rotation, for everything that holds this vault. */
  become(next: Vault): void {
    this.keySource = next.keySource;
    this.#sealingKey = next.#sealingKey;
    this.#fingerprintKey = next.#fingerprintKey;
    this.#retiredKeys = next.#retiredKeys;
  }
}

function decrypt(key: Buffer, sealed: Uint8Array, context: string): Buffer | undefined {
  if (sealed[0] !== VERSION || sealed.length < HEADER_BYTES + TAG_BYTES) return undefined;
  const decipher = createDecipheriv(CIPHER, key, sealed.subarray(1, HEADER_BYTES))
    .setAAD(Buffer.from(context))
    .setAuthTag(sealed.subarray(-TAG_BYTES));
  const plain = decipher.update(sealed.subarray(HEADER_BYTES, -TAG_BYTES));
  try {
    decipher.final();
    return plain;
  } catch {
    return undefined;
  }
}
