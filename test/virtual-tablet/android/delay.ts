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
