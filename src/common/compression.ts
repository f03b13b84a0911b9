import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';

const GZIP_FIRST_BYTE = 0x1f;

/** Runs off the event loop. */
export function compress(plain: Buffer | string): Promise<Buffer> {
  return promisify(gzip)(plain, { level: 1 });
}

/** For what begins with JSON. The first release stored it uncompressed. */
export async function expand(stored: Buffer): Promise<Buffer> {
  return stored[0] === GZIP_FIRST_BYTE ? promisify(gunzip)(stored) : stored;
}
