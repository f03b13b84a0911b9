import { randomBytes, randomUUID } from 'node:crypto';
import { linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode, WifleetError } from '../common/errors.js';
import type { Settings } from '../common/settings.js';
import { createInHome, PRIVATE_FILE } from './home.js';
import { Vault } from './vault.js';

const KEY_BYTES = 32;

export function keyFile(home: string): string {
  return join(home, 'wifleet.key');
}

/** The vault for WIFLEET_KEY or else for the key file, when there is either. */
export function findKey({ key, home }: Settings): Vault | undefined {
  const source = key === undefined ? keyFile(home) : 'WIFLEET_KEY';
  const text = key ?? readKeyFile(source);
  return text === undefined ? undefined : new Vault(parseKey(text, source), source);
}

/** Never replaces a key file. Of several processes that call this at once, one key wins. */
export function createKeyFile(home: string): void {
  const path = keyFile(home);
  const draft = `${path}.${randomUUID()}`;
  const text = `${randomBytes(KEY_BYTES).toString('hex')}\n`;
  const options = { flag: 'wx', mode: PRIVATE_FILE, flush: true };
  createInHome(home, () => {
    try {
      writeFileSync(draft, text, options);
      // A link appears whole, and unlike a rename it fails when the name is taken.
      linkSync(draft, path);
    } catch (error) {
      // FAT and some shared folders have no links.
      if (systemCode(error) !== 'EEXIST') writeFileSync(path, text, options);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function readKeyFile(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const code = systemCode(error) ?? 'unknown cause';
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new WifleetError(
      'KEY_MISSING',
      `Cannot read the key file ${path} (${code}). Run wifleet as the user who owns it.`,
    );
  }
}

function parseKey(text: string, source: string): Buffer {
  const compact = text.replace(/\s/g, '');
  if (/^[\da-f]{64}$/i.test(compact)) return Buffer.from(compact, 'hex');
  if (/^[\w+/-]{43}=?$/.test(compact)) return Buffer.from(compact, 'base64');
  throw new WifleetError(
    'KEY_INVALID',
    `${source} does not hold a key, which is 64 hex digits or 32 bytes in base64. ` +
      'Copy the whole key again from your backup of wifleet.key.',
  );
}
