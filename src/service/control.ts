// How commands find and steer a running service, on every platform and without signals.
// The service listens on a loopback port of its own, and writes that port and a random key to a
// private file. The connection is TLS with that pre-shared key, so each side has proved that it can
// read the file before anything is said. A program that took the port over learns nothing.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { connect, createServer, type TLSSocket } from 'node:tls';
import * as z from 'zod/mini';
import { type Failure, systemCode, toError, toFailure, WifleetError } from '../common/errors.js';
import { createPrivateFile } from '../common/private-file.js';
import { isRunning } from '../common/processes.js';
import { listServiceFiles, prepareServiceFile } from './service-folder.js';

export interface ServiceStatus {
  /** Where other computers reach it, if they do. */
  url: string;
  /** Where a browser on this computer reaches it. */
  localUrl: string;
  isStopping: boolean;
}

/** What a service does for the commands. */
export interface ControlHandlers {
  status(): ServiceStatus;
  signInCode(): Promise<string>;
  stop(): void;
}

type Command = keyof ControlHandlers;

const LOOPBACK = '127.0.0.1';
// With no other cipher allowed, a certificate cannot stand in for the key.
const PRE_SHARED_KEY_ONLY = { ciphers: 'PSK-AES256-GCM-SHA384', maxVersion: 'TLSv1.2' } as const;
const KEY_BYTES = 32;
const ANSWER_TIMEOUT_MS = 60_000;
const RECORD_NAME = /^running-\w+\.json$/;
const recordSchema = z.object({ pid: z.int(), port: z.int(), key: z.string() });
type ServiceRecord = z.infer<typeof recordSchema> & { file: string };

/** Answers commands until the process ends. It does not keep the process alive. */
export async function acceptCommands(home: string, handlers: ControlHandlers): Promise<void> {
  const key = randomBytes(KEY_BYTES);
  const file = prepareServiceFile(home, `running-${randomBytes(8).toString('hex')}.json`);
  const server = createServer({ ...PRE_SHARED_KEY_ONLY, pskCallback: () => key }, (socket) => {
    socket.on('error', () => undefined);
    socket.once('data', (command: Buffer) => void answer(socket, command.toString(), handlers));
  });
  server.on('connection', (socket: TLSSocket) => socket.unref());
  await once(server.listen(0, LOOPBACK), 'listening');
  server.unref();
  const { port } = server.address() as AddressInfo;
  createPrivateFile(file, JSON.stringify({ pid: process.pid, port, key: key.toString('hex') }));
  process.on('exit', () => forget(file));
}

async function answer(
  socket: TLSSocket,
  command: string,
  handlers: ControlHandlers,
): Promise<void> {
  // The connection stays open, and the end of the process is the answer.
  if (command === 'stop') {
    handlers.stop();
    return;
  }
  if (command !== 'status' && command !== 'signInCode') return void socket.destroy();
  const reply = await Promise.resolve<unknown>(handlers[command]()).then(
    (value) => ({ value }),
    (error: unknown) => ({ error: toFailure(error) }),
  );
  socket.end(JSON.stringify(reply));
}

/** A service of this data folder, as a command sees it. */
export class RunningService {
  private constructor(
    private readonly record: ServiceRecord,
    readonly status: ServiceStatus,
  ) {}

  /** Several may run at once. The records of those that were killed are cleared away. */
  static async findAll(home: string): Promise<RunningService[]> {
    const found = listServiceFiles(home, RECORD_NAME).map(async (file) => {
      const record = readRecord(file);
      const status = record && (await ask<ServiceStatus>(record, 'status'));
      if (record && status) return [new RunningService(record, status)];
      forget(file);
      return [];
    });
    return (await Promise.all(found)).flat();
  }

  async createSignInCode(): Promise<string> {
    const code = await ask<string>(this.record, 'signInCode');
    if (code !== undefined) return code;
    throw new WifleetError('SERVICE_FAILED', 'wifleet has just stopped. Open it again.');
  }

  /** Resolves when its process has ended, however long its tablets take. */
  async stop(): Promise<void> {
    await ask(this.record, 'stop');
  }
}

/** Gives `undefined` if the service is gone, or something else has its port. */
async function ask<T>(
  { file, pid, port, key }: ServiceRecord,
  command: Command,
): Promise<T | undefined> {
  if (!isRunning(pid)) return undefined;
  const socket = connect({
    ...PRE_SHARED_KEY_ONLY,
    host: LOOPBACK,
    port,
    pskCallback: () => ({ psk: Buffer.from(key, 'hex'), identity: 'wifleet' }),
    // There is no certificate whose name could be checked.
    checkServerIdentity: () => undefined,
  });
  const reply = await new Promise<string>((resolve, reject) => {
    let text = '';
    socket.setTimeout(ANSWER_TIMEOUT_MS, () => {
      const message = `The wifleet that runs as process ${pid} does not answer. Try again, or end that process. If it is not wifleet, delete ${file}.`;
      reject(new WifleetError('SERVICE_FAILED', message));
      socket.destroy();
    });
    socket.on('secureConnect', () => {
      if (command === 'stop') socket.setTimeout(0);
      socket.write(command);
    });
    socket.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
    socket.on('error', () => (text = '')).on('close', () => resolve(text));
  });
  if (!reply) return undefined;
  const { value, error } = JSON.parse(reply) as { value?: T; error?: Failure };
  if (error) throw toError(error);
  return value;
}

function readRecord(file: string): ServiceRecord | undefined {
  try {
    return { ...recordSchema.parse(JSON.parse(readFileSync(file, 'utf8'))), file };
  } catch (error) {
    if (systemCode(error) !== 'EACCES') return undefined;
    const message = `Cannot read ${file}. Run this as the user who started wifleet.`;
    throw new WifleetError('SERVICE_FAILED', message);
  }
}

function forget(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // A record that stays behind misleads nobody, as no service has its key.
  }
}
