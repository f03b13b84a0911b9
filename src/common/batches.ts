import { createPacer } from './pacing.js';

/** Small enough for any database's limit on parameters, and for the service to answer in between. */
export const BATCH_SIZE = 200;

export async function inBatches<T>(
  items: readonly T[],
  work: (batch: T[]) => unknown,
): Promise<void> {
  const pace = createPacer();
  for (let from = 0; from < items.length; from += BATCH_SIZE) {
    await work(items.slice(from, from + BATCH_SIZE));
    await pace();
  }
}
