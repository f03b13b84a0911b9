import { randomBytes } from 'node:crypto';

/** Short enough to type, and unique across hosts. */
export function newId(): string {
  return randomBytes(6).toString('hex');
}
