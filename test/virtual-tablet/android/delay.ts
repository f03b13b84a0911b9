import { setTimeout as sleep } from 'node:timers/promises';

/** Steps that run in order, each after its own wait. */
export class Steps {
  done = Promise.resolve();
  private round = new AbortController();

  add(step: () => void, ms = 0): void {
    const { signal } = this.round;
    this.done = this.done.then(async () => {
      if (ms > 0) await sleep(ms, null, { signal }).catch(() => null);
      if (!signal.aborted) step();
    });
  }

  cancel(): void {
    this.round.abort();
    this.round = new AbortController();
  }
}

/** One step that is put off, and can be hurried or dropped. */
export class Delay {
  /** Resolves when no step is waiting on the clock. */
  done = Promise.resolve();
  private step?: () => void;
  private release?: () => void;

  get pending(): boolean {
    return this.step !== undefined;
  }

  /** With 0 the step runs at once, and with Infinity only at `finish`. */
  start(ms: number, step: () => void): void {
    this.cancel();
    if (ms === 0) return step();
    this.step = step;
    if (ms === Infinity) return;
    this.done = new Promise((resolve) => {
      const timer = setTimeout(() => this.finish(), ms);
      this.release = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  finish(): void {
    const { step } = this;
    this.cancel();
    step?.();
  }

  cancel(): void {
    this.release?.();
    this.step = this.release = undefined;
  }
}

/** From Android 15, the Wi-Fi thread's queue of changes. */
export class WifiQueue {
  private readonly steps = new Steps();
  private waiting = 0;

  constructor(private readonly config: { api: number; addMs: number; queueWaitMs: number }) {}

  get done(): Promise<void> {
    return this.steps.done;
  }

  post(change: () => void): void {
    if (this.config.addMs === 0) return change();
    this.waiting++;
    this.steps.add(() => {
      this.waiting--;
      change();
    }, this.config.addMs);
  }

  /** Whether the queue empties before a list or a dump gives up on it. */
  async drains(): Promise<boolean> {
    if (this.waiting > 0) await Promise.race([this.done, sleep(this.config.queueWaitMs)]);
    return this.waiting === 0;
  }

  clear(): void {
    this.steps.cancel();
    this.waiting = 0;
  }
}
