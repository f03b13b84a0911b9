import { Backoff } from './backoff.js';
import { Debouncer } from './debouncer.js';

export interface CheckResult {
  failed: boolean;
  /** It has drift that we are allowed, and able, to repair. */
  wantsRepair: boolean;
}

export interface WatchActions {
  audit(): Promise<CheckResult>;
  /** Gives how long to wait before trying again, if the repair was held back. */
  repair(): Promise<number | undefined>;
}

const QUIET_MS = 1000;
const CEILING_MS = 5000;
const FIRST_BACKOFF_MS = 10_000;
const LONGEST_BACKOFF_MS = 600_000;
const FREE_REPAIRS = 2;
/** Repairs wait for edits to stop, but no longer than this. */
const LONGEST_BURST_MS = 60_000;

/** Decides when one attached tablet is audited and repaired. */
export class WatchSchedule {
  private readonly changes = new Debouncer(QUIET_MS, CEILING_MS, () => this.checkNow());
  private readonly failures = new Backoff(FIRST_BACKOFF_MS, LONGEST_BACKOFF_MS);
  // Repairs that work count too: something on the tablet may undo each one.
  private readonly repairs = new Backoff(FIRST_BACKOFF_MS, LONGEST_BACKOFF_MS, FREE_REPAIRS);
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private burst = { start: 0, end: 0 };
  private heldBackUntil = 0;
  private isStale = false;
  private isStopped = false;

  constructor(
    private readonly actions: WatchActions,
    /** A burst of edits to the catalogue is over after this long. */
    private readonly catalogueQuietMs: number,
  ) {}

  storeChanged(): void {
    if (!this.isStopped) this.changes.trigger();
  }

  /** A person changed what the tablet should hold, so earlier repairs are not held against it. */
  wantedChanged(): void {
    const now = Date.now();
    const start = now < this.burst.end ? this.burst.start : now;
    this.burst = { start, end: Math.min(now + this.catalogueQuietMs, start + LONGEST_BURST_MS) };
    this.heldBackUntil = 0;
    this.repairs.reset();
    this.storeChanged();
  }

  /** Ends the backoff, for when the failures so far were the database's and not the tablet's. */
  retryNow(): void {
    this.failures.reset();
    this.checkNow();
  }

  checkNow(): void {
    if (this.isStopped) return;
    this.isStale = true;
    if (this.running) return;
    const waitMs = this.failures.remainingMs();
    if (waitMs > 0) return this.checkIn(waitMs);
    this.isStale = false;
    clearTimeout(this.timer);
    this.running = this.check().finally(() => {
      this.running = undefined;
      if (this.isStale) this.checkNow();
    });
  }

  /** Resolves when a check in progress has ended. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.changes.cancel();
    clearTimeout(this.timer);
    await this.running;
  }

  private async check(): Promise<void> {
    const failure = { failed: true, wantsRepair: false };
    const { failed, wantsRepair } = await this.actions.audit().catch(() => failure);
    if (failed) {
      this.failures.increase();
      this.checkIn(this.failures.remainingMs());
      return;
    }
    this.failures.reset();
    if (!wantsRepair || this.isStopped) return;
    const waitMs = Math.max(
      this.repairs.remainingMs(),
      Math.max(this.burst.end, this.heldBackUntil) - Date.now(),
    );
    if (waitMs > 0) this.checkIn(waitMs);
    else await this.repair();
  }

  private async repair(): Promise<void> {
    const heldBackMs = await this.actions.repair().catch(() => undefined);
    if (heldBackMs) {
      this.heldBackUntil = Date.now() + heldBackMs;
      this.checkIn(heldBackMs);
      return;
    }
    this.repairs.increase();
    // Our own write is one more change. Its audit finds nothing to repair, so no loop starts.
    this.storeChanged();
  }

  private checkIn(waitMs: number): void {
    clearTimeout(this.timer);
    if (!this.isStopped) this.timer = setTimeout(() => this.checkNow(), waitMs);
  }
}
