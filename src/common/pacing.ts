import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 10;

/** Awaited inside a long loop, the returned function lets the service answer in between. */
export function createPacer(): () => Promise<void> {
  let sliceStart = performance.now();
  return async () => {
    if (performance.now() - sliceStart < SLICE_MS) return;
    await nextTurn();
    sliceStart = performance.now();
  };
}

/** Work that yields wherever it could be paused. */
export type Stepwise<Result> = Generator<void, Result>;

export function atOnce<Result>(work: Stepwise<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function paced<Result>(work: Stepwise<Result>): Promise<Result> {
  const pace = createPacer();
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    await pace();
  }
}

let queue: Promise<unknown> = Promise.resolve();

/** Runs one caller's computation at a time, so that many tablets cannot hog the event loop at once. */
export function inTurn<Result>(compute: () => Result | Promise<Result>): Promise<Result> {
  const result = queue.then(() => nextTurn()).then(compute);
  queue = result.then(
    () => undefined,
    () => undefined,
  );
  return result;
}
