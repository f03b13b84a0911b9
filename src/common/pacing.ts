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

let queue: Promise<unknown> = Promise.resolve();

/** Resolves for one caller per turn of the event loop, so that many tablets cannot hog it at once. */
export async function waitForTurn(): Promise<void> {
  queue = queue.then(() => nextTurn());
  await queue;
}
