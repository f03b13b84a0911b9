import type { Request } from 'express';
import { WifleetError } from '../../common/errors.js';

const WINDOW_MS = 60_000;

/** Counts failed attempts for each address, a minute at a time. */
export class FailureLimiter {
  private readonly failures = new Map<string, number>();
  private windowStart = 0;

  constructor(private readonly limit: number) {}

  count({ ip = '' }: Request): void {
    if (Date.now() - this.windowStart > WINDOW_MS) {
      this.failures.clear();
      this.windowStart = Date.now();
    }
    const attempts = (this.failures.get(ip) ?? 0) + 1;
    this.failures.set(ip, attempts);
    if (attempts <= this.limit) return;
    throw new WifleetError(
      'RATE_LIMITED',
      'Too many failed sign-ins. Wait a minute, then try again.',
    );
  }

  excuse({ ip = '' }: Request): void {
    this.failures.set(ip, Math.max(0, (this.failures.get(ip) ?? 0) - 1));
  }
}
