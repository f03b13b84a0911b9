import { type DebugFacts, debugLogPath, logAdbRequest } from '../common/debug-log.js';
import { type ErrorCode, toFailure } from '../common/errors.js';

/** One adb request, without its text or its answer. */
export interface RequestRecord {
  /** Such as `probe`, `push` or `root`. */
  kind: string;
  atMs: number;
  durationMs: number;
  /** The exit code of each named command in it that ran to its end. */
  exitCodes: Record<string, number>;
  /** Set when the request itself failed. */
  error?: ErrorCode;
}

const MOST_REQUESTS = 100;

/** The requests that one run made of one tablet, for when it fails. */
export class RequestLog {
  readonly requests: RequestRecord[] = [];
  private startedAt: number | undefined;
  private tablet = '';

  async record<T>(kind: string, tablet: string, send: () => Promise<T>): Promise<T> {
    this.tablet = tablet;
    const start = performance.now();
    const atMs = Math.round(start - (this.startedAt ??= start));
    const record: RequestRecord = { kind, atMs, durationMs: 0, exitCodes: {} };
    if (this.requests.push(record) > MOST_REQUESTS) this.requests.shift();
    try {
      return await send();
    } catch (error) {
      record.error = toFailure(error).code;
      throw error;
    } finally {
      record.durationMs = Math.round(performance.now() - start);
    }
  }

  /** For the latest request. A name with a path in it is left out. */
  noteExitCodes(commands: Partial<Record<string, { exitCode: number }>>): void {
    const latest = this.requests.at(-1);
    for (const [name, command] of Object.entries(commands)) {
      if (latest && command && /^\w+$/.test(name)) latest.exitCodes[name] = command.exitCode;
    }
    const exitCodes = Object.entries(commands).map(([name, one]) => `${name}=${one?.exitCode}`);
    logAdbRequest('commands', { tablet: this.tablet, exitCodes });
  }
}

/**
 * Writes a request to the debug log when it ends. Its answer is never logged, as that can be a
 * store. Its text holds no secret, but can hold a store's hash, which would help to guess one.
 */
export async function withDebugLog<T>(
  kind: string,
  target: { tablet: string } | { station: string },
  facts: DebugFacts,
  send: () => Promise<T>,
): Promise<T> {
  if (!debugLogPath()) return send();
  const start = performance.now();
  let error: ErrorCode | undefined;
  try {
    return await send();
  } catch (thrown) {
    error = toFailure(thrown).code;
    throw thrown;
  } finally {
    const { request, ...rest } = facts;
    logAdbRequest(kind, {
      ...target,
      durationMs: Math.round(performance.now() - start),
      ...rest,
      error,
      request: String(request).replace(/[\da-f]{32,}/gi, 'HASH'),
    });
  }
}
