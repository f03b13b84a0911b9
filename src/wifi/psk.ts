import { pbkdf2, pbkdf2Sync } from 'node:crypto';
import { promisify } from 'node:util';
import { type Ssid, ssidBytes } from './ssid.js';

// IEEE 802.11i, annex H.4.
const ROUNDS = 4096;
const KEY_BYTES = 32;

/** The 64 hex digits that WPA2 derives from a passphrase. Runs off the event loop. */
export async function derivePsk(ssid: Ssid, passphrase: string): Promise<string> {
  const key = await promisify(pbkdf2)(passphrase, ssidBytes(ssid), ROUNDS, KEY_BYTES, 'sha1');
  return key.toString('hex');
}

export function derivePskSync(ssid: Ssid, passphrase: string): string {
  return pbkdf2Sync(passphrase, ssidBytes(ssid), ROUNDS, KEY_BYTES, 'sha1').toString('hex');
}
