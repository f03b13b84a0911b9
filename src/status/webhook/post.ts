// Whoever has the webhook's URL can post to the channel, so no part of it is in any error here.
import { setTimeout as sleep } from 'node:timers/promises';

export interface Patience {
  /** The time limit of one try. */
  timeoutMs: number;
  /** The pause before each further try. */
  retryAfterMs: readonly number[];
}

interface Refusal {
  reason: string;
  mayPass: boolean;
  askedWaitMs: number;
}

const LONGEST_ASKED_WAIT_MS = 30_000;

/** Gives why it was not delivered, or `undefined` if it was. `stop` ends the retries. */
export async function post(
  url: URL,
  payload: object,
  { timeoutMs, retryAfterMs }: Patience,
  stop: AbortSignal,
): Promise<string | undefined> {
  let refusal = await tryOnce(url, payload, timeoutMs);
  for (const pause of retryAfterMs) {
    if (!refusal?.mayPass) break;
    await pauseUnlessStopped(Math.max(pause, refusal.askedWaitMs), stop);
    if (stop.aborted) break;
    refusal = await tryOnce(url, payload, timeoutMs);
  }
  return refusal?.reason;
}

export async function pauseUnlessStopped(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

async function tryOnce(url: URL, payload: object, timeoutMs: number): Promise<Refusal | undefined> {
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const { ok, status, headers, body } = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(payload),
      // Slack answers a wrong address with a redirect to a page that says 200.
      redirect: 'manual',
      signal,
    });
    await body?.cancel().catch(() => undefined);
    if (ok) return undefined;
    const askedWaitMs = (Number(headers.get('retry-after')) || 0) * 1000;
    return {
      reason: `it answered with status ${status}`,
      mayPass: status === 408 || status === 429 || status >= 500,
      askedWaitMs: Math.min(askedWaitMs, LONGEST_ASKED_WAIT_MS),
    };
  } catch (error) {
    const { code = 'no connection' } = ((error as Error).cause ?? {}) as { code?: string };
    const reason = signal.aborted ? 'it did not answer in time' : `it cannot be reached (${code})`;
    return { reason, mayPass: true, askedWaitMs: 0 };
  }
}
