/** Each strike doubles the wait, up to a limit. A long calm forgives them. */
export class Backoff {
  private strikes = 0;
  private until = 0;

  constructor(
    private readonly firstMs: number,
    private readonly longestMs: number,
    /** Strikes that cost no wait. */
    private readonly free = 0,
  ) {}

  strike(): void {
    const now = Date.now();
    if (now - this.until > this.longestMs) this.strikes = 0;
    this.strikes += 1;
    const doublings = this.strikes - this.free - 1;
    this.until =
      now + (doublings < 0 ? 0 : Math.min(this.firstMs * 2 ** doublings, this.longestMs));
  }

  forgive(): void {
    this.strikes = 0;
    this.until = 0;
  }

  remainingMs(): number {
    return Math.max(0, this.until - Date.now());
  }
}
