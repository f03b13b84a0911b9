import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import type { Client } from '@devicefarmer/adbkit';
import type { StationAddress } from '../common/settings.js';
import { adbCall, type Connection, connectionLost, request } from './adb-call.js';
import { type Attachment, transportRequest } from './attachment.js';

export interface ShellResult {
  /** stdout and stderr together, byte for byte. */
  output: Buffer;
  exitCode: number;
}

export interface ShellOptions {
  timeoutMs: number;
  onOutput?: (chunk: Buffer) => void;
}

// adbd up to Android 6 takes no longer a request, and some adb servers die of one.
const MAX_REQUEST_BYTES = 4000;

/** The way to one tablet. Every call has a deadline, and ends when the signal aborts. */
export class AdbLink {
  constructor(
    private readonly station: StationAddress,
    readonly attachment: Attachment,
    readonly signal: AbortSignal,
  ) {}

  /**
   * `exec:` is the one service that is binary-safe from Android 5 on. It has no exit code, and a
   * dropped connection looks like its end, so the command is followed by a status marker.
   */
  async shell(command: string, { timeoutMs, onOutput }: ShellOptions): Promise<ShellResult> {
    const marker = `exit-${randomBytes(8).toString('hex')}:`;
    const ending = new RegExp(`${marker}(\\d+)\\n$`);
    const service = execService(`exec </dev/null; ${command}; echo ${marker}$?`);
    return this.call(timeoutMs, async (client) => {
      const chunks: Buffer[] = [];
      let tail = '';
      for await (const chunk of await this.open(client, service)) {
        chunks.push(chunk);
        onOutput?.(chunk);
        tail = (tail + chunk.subarray(-64).toString('latin1')).slice(-64);
        const status = ending.exec(tail);
        if (!status) continue;
        const output = Buffer.concat(chunks).subarray(0, -status[0].length);
        return { output, exitCode: Number(status[1]) };
      }
      throw connectionLost();
    });
  }

  /** Runs a command until it ends or the signal aborts. Its stdin stays open until then. */
  async follow(command: string, onOutput: (text: string) => void): Promise<void> {
    const service = execService(command);
    await this.call(null, async (client) => {
      for await (const chunk of await this.open(client, service)) onOutput(chunk.toString());
    });
  }

  async push(
    bytes: Buffer,
    path: string,
    { timeoutMs, onProgress }: { timeoutMs: number; onProgress: (sent: number) => void },
  ): Promise<void> {
    await this.call(timeoutMs, async (client) => {
      const device = client.getDevice(this.attachment.address);
      device.transport = () => this.transport(client);
      const sync = await device.syncService();
      const transfer = sync.pushStream(Readable.from([bytes], { objectMode: false }), path, 0o600);
      transfer.on('progress', (stats: { bytesTransferred: number }) =>
        onProgress(stats.bytesTransferred),
      );
      // Closing the socket can raise a second error after `once` has stopped listening.
      transfer.on('error', () => undefined);
      await once(transfer, 'end');
    });
  }

  /** Asks adbd to restart as root. When it agrees, the connection drops for a moment. */
  async restartAsRoot(timeoutMs: number): Promise<boolean> {
    return this.call(timeoutMs, async (client) => {
      const connection = await this.transport(client);
      await request(connection, 'root:');
      return (await connection.parser.readAll()).includes('restarting');
    });
  }

  private call<T>(timeoutMs: number | null, exchange: (client: Client) => Promise<T>): Promise<T> {
    return adbCall(this.station, { timeoutMs, signal: this.signal }, exchange);
  }

  private async transport(client: Client): Promise<Connection> {
    const connection = await client.connection();
    await request(connection, transportRequest(this.attachment));
    return connection;
  }

  private async open(client: Client, service: string): Promise<AsyncIterable<Buffer>> {
    const connection = await this.transport(client);
    await request(connection, service);
    return connection.parser.raw();
  }
}

function execService(command: string): string {
  const service = `exec:${command}`;
  if (Buffer.byteLength(service) > MAX_REQUEST_BYTES) throw new RangeError('Command too long');
  return service;
}
