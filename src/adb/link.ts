import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { type Client, Parser } from '@devicefarmer/adbkit';
import type { DebugFacts } from '../common/debug-log.js';
import type { StationAddress } from '../common/settings.js';
import { adbCall, type Connection, connectionLost, request } from './adb-call.js';
import { type Attachment, pluggingKey, transportRequest } from './attachment.js';
import { type RequestLog, withDebugLog } from './request-log.js';

export interface ShellResult {
  /** stdout and stderr together, byte for byte. */
  output: Buffer;
  exitCode: number;
}

export interface ShellOptions {
  timeoutMs: number;
  /** What the request log calls it. */
  kind?: string;
  onOutput?: (chunk: Buffer) => void;
}

/** Hears a command's output, and may write to its stdin. Anything that it returns ends the request. */
export type Listener<T> = (
  chunk: Buffer,
  say: (line: string) => void,
) => T | undefined | Promise<T | undefined>;

// adbd up to Android 6 takes no longer a request, and some adb servers die of one.
const MAX_REQUEST_BYTES = 4000;

/** The way to one tablet. Every call has a deadline, and ends when the signal aborts. */
export class AdbLink {
  log: RequestLog | undefined;

  constructor(
    private readonly station: StationAddress,
    /** Replaced when a twin arrives. */
    public attachment: Attachment,
    readonly signal: AbortSignal,
    private readonly listAgain: () => Promise<Attachment[]>,
  ) {}

  /**
   * `exec:` is the one service that is binary-safe from Android 5 on. It has no exit code, and a
   * dropped connection looks like its end, so the command is followed by a status marker.
   */
  async shell(
    command: string,
    { timeoutMs, kind = 'shell', onOutput }: ShellOptions,
  ): Promise<ShellResult> {
    const chunks: Buffer[] = [];
    const end = await this.exec<never>(command, { kind, timeoutMs, hasInput: false }, (chunk) => {
      chunks.push(chunk);
      onOutput?.(chunk);
      return undefined;
    });
    return { output: Buffer.concat(chunks).subarray(0, -end.markerLength), exitCode: end.exitCode };
  }

  /** Runs a command with its stdin open, until it ends or the listener has its answer. */
  async converse<T>(
    command: string,
    { kind, timeoutMs }: { kind: string; timeoutMs: number | null },
    listener: Listener<T>,
  ): Promise<T | undefined> {
    return (await this.exec(command, { kind, timeoutMs, hasInput: true }, listener)).answer;
  }

  async push(
    bytes: Buffer,
    path: string,
    { timeoutMs, onProgress }: { timeoutMs: number; onProgress: (sent: number) => void },
  ): Promise<void> {
    await this.call(
      'push',
      timeoutMs,
      { request: `sync:${path}`, bytesSent: bytes.length },
      async (client) => {
        const device = client.getDevice(this.attachment.address);
        device.transport = () => this.transport(client);
        const sync = await device.syncService();
        const transfer = sync.pushStream(
          Readable.from([bytes], { objectMode: false }),
          path,
          0o600,
        );
        transfer.on('progress', (stats: { bytesTransferred: number }) =>
          onProgress(stats.bytesTransferred),
        );
        // Closing the socket can raise a second error after `once` has stopped listening.
        transfer.on('error', () => undefined);
        await once(transfer, 'end');
      },
    );
  }

  /** Asks adbd to restart as root. When it agrees, the connection drops for a moment. */
  async restartAsRoot(timeoutMs: number): Promise<boolean> {
    return this.call('adbd as root', timeoutMs, { request: 'root:' }, async (client) => {
      const connection = await this.transport(client);
      await request(connection, 'root:');
      return (await connection.parser.readAll()).includes('restarting');
    });
  }

  private exec<T>(
    command: string,
    { kind, timeoutMs, hasInput }: { kind: string; timeoutMs: number | null; hasInput: boolean },
    listener: Listener<T>,
  ): Promise<{ answer?: T; exitCode: number; markerLength: number }> {
    const marker = `exit-${randomBytes(8).toString('hex')}:`;
    const ending = new RegExp(`${marker}(\\d+)\\n$`);
    const service = `exec:${withoutTerminal(`${command}; echo ${marker}$?`, hasInput)}`;
    if (Buffer.byteLength(service) > MAX_REQUEST_BYTES) throw new RangeError('Command too long');
    const facts: DebugFacts & { bytesReceived: number } = { request: command, bytesReceived: 0 };
    return this.call(kind, timeoutMs, facts, async (client) => {
      const connection = await this.transport(client);
      await request(connection, service);
      const say = (line: string): void => void connection.write(Buffer.from(`${line}\n`));
      let tail = '';
      for await (const chunk of connection.parser.raw() as AsyncIterable<Buffer>) {
        facts.bytesReceived += chunk.length;
        const answer = await listener(chunk, say);
        if (answer !== undefined) return { answer, exitCode: 0, markerLength: 0 };
        tail = (tail + chunk.subarray(-64).toString('latin1')).slice(-64);
        const status = ending.exec(tail);
        // The marker ends the request: a background job on the tablet can hold the stream open.
        if (status) {
          facts.exitCode = Number(status[1]);
          return { exitCode: Number(status[1]), markerLength: status[0].length };
        }
      }
      throw connectionLost();
    });
  }

  /** `facts` are for the debug log, and are read when the request has ended. */
  private call<T>(
    kind: string,
    timeoutMs: number | null,
    facts: DebugFacts,
    exchange: (client: Client) => Promise<T>,
  ): Promise<T> {
    const tablet = this.attachment.place;
    const send = (): Promise<T> =>
      withDebugLog(kind, { tablet }, facts, () =>
        adbCall(this.station, { timeoutMs, signal: this.signal }, exchange),
      );
    return this.log ? this.log.record(kind, tablet, send) : send();
  }

  private async transport(client: Client): Promise<Connection> {
    const select = async (): Promise<Connection> => {
      const connection = await client.connection();
      await request(connection, transportRequest(this.attachment));
      return connection;
    };
    try {
      return await select();
    } catch (error) {
      // A serial stops selecting a tablet when its twin arrives. adb says so only in words.
      const isAmbiguous = error instanceof Parser.FailError && /more than one/.test(error.message);
      const key = pluggingKey(this.attachment);
      const listed =
        isAmbiguous && (await this.listAgain()).find((one) => pluggingKey(one) === key);
      if (!listed) throw error;
      this.attachment = listed;
      return select();
    }
  }
}

/**
 * From Android 7 adbd runs `exec:` on a terminal (shell_service.cpp). Magisk up to 28.1 and APatch
 * then put a second one behind it, which turns LF into CRLF and can lose output. So no command of
 * ours may see a terminal, on any side.
 */
function withoutTerminal(script: string, hasInput: boolean): string {
  const run = hasInput ? 'cat | request' : 'request';
  const input = hasInput ? '' : 'exec </dev/null; ';
  return `${input}request() { ${script}; }; if [ -t 1 ]; then ${run} 2>&1 | cat; else request; fi`;
}
