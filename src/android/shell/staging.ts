import { createHash } from 'node:crypto';

/** adbd widens a pushed file's mode to 666, so a folder of this name is what keeps it private. */
export const STAGING_PREFIX = '/data/local/tmp/wifleet-';
export const SHELL_ID = 2000;

/** A pushed file is named after this, so that the tablet can check it. It only has to catch accidents. */
export function md5Of(bytes: Buffer): string {
  return createHash('md5').update(bytes).digest('hex');
}
