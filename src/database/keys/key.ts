import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode, WifleetError } from '../../common/errors.js';
import { createPrivateFile } from '../../common/private-file.js';
import type { Settings } from '../../common/settings.js';
import { createInHome } from '../home.js';
import { Vault } from './vault.js';

const KEY_BYTES = 32;
export const KEY_VARIABLE = 'WIFLEET_KEY';

export function keyFile(home: string): string {
  return join(home, 'wifleet.key');
}

/** The vault for WIFLEET_KEY or else for the key file, when there is either. */
export function findKey({ key, home }: Settings): Vault | undefined {
  return key === undefined ? readKey(keyFile(home)) : toVault(key, KEY_VARIABLE);
}

export function readKey(path: string): Vault | undefined {
  const text = readKeyFile(path);
  return text === undefined ? undefined : toVault(text, path);
}

export function newKeyText(): string {
  return `${randomBytes(KEY_BYTES).toString('hex')}\n`;
}

/** It never replaces a file, and the new one has the owner of the key file or of the data folder. */
export function writeKey(path: string, text: string | Uint8Array, home: string): void {
  createPrivateFile(path, text, existsSync(keyFile(home)) ? keyFile(home) : home);
}

/** For a new database. It never replaces a key, and of several processes at once, one wins. */
export function createKeyFile(home: string): void {
  const path = keyFile(home);
  const text = readKeyFile(path);
  if (text) return;
  createInHome(home, () => {
    // wifleet 0.1.0 left an empty file when the disk was full.
    if (text === '') rmSync(path, { force: true });
    try {
      writeKey(path, newKeyText(), home);
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
  });
}

function readKeyFile(path: string): string | undefined {
  try {
    // A key is ASCII, so without its byte order mark and zeros, PowerShell's UTF-16 is too.
    return readFileSync(path, 'latin1')
      .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '')
      .replaceAll('\0', '');
  } catch (error) {
    const code = systemCode(error) ?? 'unknown cause';
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new WifleetError(
      'KEY_MISSING',
      `Cannot read the key file ${path} (${code}). Run wifleet as the user who owns it.`,
    );
  }
}

/** `source` names the key in messages. */
export function toVault(text: string, source: string): Vault {
  const compact = text.replace(/\s/g, '');
  if (/^[\da-f]{64}$/i.test(compact)) return new Vault(Buffer.from(compact, 'hex'), source);
  if (/^[\w+/-]{43}=?$/.test(compact)) return new Vault(Buffer.from(compact, 'base64'), source);
  throw new WifleetError(
    'KEY_INVALID',
    `${source} does not hold a key, which is 64 hex digits or 32 bytes in base64. ` +
      'Copy the whole key again from your backup of wifleet.key.',
  );
}
