import { Adb, type Client, Parser } from '@devicefarmer/adbkit';
import { systemCode, toError, WifleetError } from '../common/errors.js';
import { LOCAL_STATION, type StationAddress } from '../common/settings.js';
import { stateProblem } from './attachment.js';

export type Connection = Awaited<ReturnType<Client['connection']>>;

export interface CallLimits {
  /** `null` only for a stream that is meant to stay open. */
  timeoutMs: number | null;
  signal?: AbortSignal;
}

/** Runs one exchange with an adb server. Whatever happens, its sockets are closed afterwards. */
export async function adbCall<T>(
  station: StationAddress,
  { timeoutMs, signal }: CallLimits,
  exchange: (client: Client) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const sockets = new AbortController();
  // An empty `bin` makes adbkit's own `adb start-server` fail before it starts anything.
  const client = Adb.createClient({ host: station.host, port: station.port, bin: '' });
  Object.assign(client.options, { signal: sockets.signal });

  let stop: (reason: unknown) => void = () => undefined;
  const stopped = new Promise<never>((_, reject) => (stop = reject));
  const onAbort = (): void => stop(signal?.reason);
  const timer =
    timeoutMs === null ? undefined : setTimeout(() => stop(timedOut(timeoutMs)), timeoutMs);
  signal?.addEventListener('abort', onAbort);
  client.on('error', stop);
  try {
    return await Promise.race([exchange(client), stopped]);
  } catch (error) {
    throw toAdbError(error, station);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
    sockets.abort();
  }
}

/** Sends one request of adb's smart-socket protocol and waits for OKAY. */
export async function request(connection: Connection, service: string): Promise<void> {
  const length = Buffer.byteLength(service).toString(16).padStart(4, '0');
  connection.write(Buffer.from(length + service));
  if ((await connection.parser.readAscii(4)) !== 'OKAY') await connection.parser.readError();
}

export function connectionLost(): WifleetError {
  return new WifleetError(
    'CONNECTION_LOST',
    'The connection to the tablet broke. Check its cable and hub, then run this again.',
  );
}

export function unreachable({ name, host, port }: StationAddress): WifleetError {
  const message = `No adb server answers for station "${name}" at ${host}:${port}.`;
  return name === LOCAL_STATION
    ? new WifleetError('ADB_UNREACHABLE', message, { cure: { code: 'start-adb' } })
    : new WifleetError(
        'ADB_UNREACHABLE',
        `${message} Start adb on that machine, and check its SSH tunnel.`,
      );
}

function timedOut(timeoutMs: number): WifleetError {
  return new WifleetError(
    'TIMEOUT',
    `The tablet did not answer within ${timeoutMs / 1000} s. Plug it into another port or hub, or restart it.`,
  );
}

// A refused connection ends as ERR_INVALID_ARG_VALUE, because adbkit then tries to run the empty
// `bin`. A firewall causes EACCES or EPERM.
const UNREACHABLE = new Set([
  'ERR_INVALID_ARG_VALUE',
  'ENOTFOUND',
  'EAI_AGAIN',
  'EHOSTUNREACH',
  'ENETUNREACH',
  'EADDRNOTAVAIL',
  'ETIMEDOUT',
  'EACCES',
  'EPERM',
]);

function toAdbError(error: unknown, station: StationAddress): WifleetError {
  if (error instanceof WifleetError) return error;
  if (UNREACHABLE.has(systemCode(error) ?? '')) return unreachable(station);
  const reason = error instanceof Error ? error.message : '';
  if (/no space left/i.test(reason)) return diskFull();
  if (/permission denied|read-only file/i.test(reason)) {
    const message = `The tablet refused the file (${reason}). Check that /data/local/tmp is writable.`;
    return new WifleetError('COMMAND_FAILED', message);
  }
  const refused = error instanceof Parser.FailError && reason.includes('device unauthorized');
  const problem = refused ? stateProblem('unauthorized') : undefined;
  return problem ? toError(problem) : connectionLost();
}

export function diskFull(): WifleetError {
  return new WifleetError(
    'DISK_FULL',
    "The tablet's storage (/data) is full. Delete some apps or files on it, then run this again.",
  );
}
