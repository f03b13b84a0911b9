/** Exponential backoff. It starts again from the shortest wait after a long time with no increase. */
export class Backoff {
  private attempts = 0;
  private until = 0;

  constructor(
    private readonly firstMs: number,
    private readonly longestMs: number,
    /** How many increases cause no wait yet. */
    private readonly freeAttempts = 0,
  ) {}

  increase(): void {
    const now = Date.now();
    if (now - this.until > this.longestMs) this.attempts = 0;
    this.attempts += 1;
    const doublings = this.attempts - this.freeAttempts - 1;
    this.until =
      now + (doublings < 0 ? 0 : Math.min(this.firstMs * 2 ** doublings, this.longestMs));
  }

  reset(): void {
    this.attempts = 0;
    this.until = 0;
  }

  remainingMs(): number {
    return Math.max(0, this.until - Date.now());
  }
}
