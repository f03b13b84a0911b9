import {
  BehaviorSubject,
  distinctUntilChanged,
  exhaustMap,
  ignoreElements,
  interval,
  merge,
  type Observable,
  skipWhile,
} from 'rxjs';
import { type Failure, toFailure } from '../common/errors.js';

const PROBE_EVERY_MS = 2000;

export interface Probes {
  read(): Promise<unknown>;
  write(): Promise<unknown>;
}

/** Whether the database can be used, from the faults of ordinary queries and from probes. */
export class DatabaseHealth {
  /** The failure when trouble begins, and `null` when it ends. It probes while it has a listener. */
  readonly changes: Observable<Failure | null>;
  readonly #trouble = new BehaviorSubject<Failure | null>(null);
  #probing: Promise<Failure | null> | undefined;

  constructor(readonly probes: Probes) {
    const probing = interval(PROBE_EVERY_MS).pipe(exhaustMap(() => this.check()));
    this.changes = merge(this.#trouble, probing.pipe(ignoreElements())).pipe(
      skipWhile((trouble) => trouble === null),
      distinctUntilChanged((before, now) => before?.code === now?.code),
    );
  }

  report(error: unknown): void {
    if (!this.#isDamaged) this.#trouble.next(toFailure(error));
  }

  /** The present trouble, or `null`. */
  check(): Promise<Failure | null> {
    this.#probing ??= this.#probe().finally(() => (this.#probing = undefined));
    return this.#probing;
  }

  /** Damage does not heal, though a probe of other pages would pass. */
  get #isDamaged(): boolean {
    return this.#trouble.value?.code === 'DATABASE_DAMAGED';
  }

  async #probe(): Promise<Failure | null> {
    const before = this.#trouble.value;
    if (this.#isDamaged) return before;
    try {
      // A full disk still answers reads, so only a write shows that trouble is over.
      await (before ? this.probes.write() : this.probes.read());
      if (before === this.#trouble.value) this.#trouble.next(null);
    } catch (error) {
      this.report(error);
    }
    return this.#trouble.value;
  }
}
