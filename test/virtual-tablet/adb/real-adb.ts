import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { hostProgram } from '../shell/toolset.js';
import { listen } from './sockets.js';

const TIMEOUT_MS = 30_000;

async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

async function accepts(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** The installed adb server, on its own port and blind to USB, emulators and the network. */
export class RealAdb {
  readonly env: Record<string, string>;
  private readonly program = hostProgram('adb');
  private readonly home = fs.mkdtempSync(join(tmpdir(), 'real-adb-'));
  private readonly server: ChildProcess;

  private constructor(readonly port: number) {
    this.env = { ANDROID_ADB_SERVER_PORT: String(port), ADB_MDNS: '0', ADB_EMU: '0', ADB_USB: '0' };
    this.server = spawn(this.program, ['-L', `tcp:${port}`, 'server', 'nodaemon'], {
      env: this.processEnv,
      stdio: 'ignore',
    });
  }

  static async start(): Promise<RealAdb> {
    const adb = new RealAdb(await freePort());
    const deadline = Date.now() + TIMEOUT_MS;
    while (!(await accepts(adb.port))) {
      if (adb.server.exitCode !== null || Date.now() > deadline) {
        await adb.close();
        throw new Error(`The adb server did not start on port ${adb.port}`);
      }
      await sleep(20);
    }
    return adb;
  }

  /** Runs the adb client against this server, and gives its output. */
  async run(...args: string[]): Promise<string> {
    const options = { env: this.processEnv, timeout: TIMEOUT_MS };
    return (await promisify(execFile)(this.program, args, options)).stdout;
  }

  async connect(address: string): Promise<void> {
    const reply = await this.run('connect', address);
    if (!reply.includes('connected to')) throw new Error(`adb connect ${address}: ${reply}`);
  }

  async close(): Promise<void> {
    if (this.server.kill('SIGKILL')) await once(this.server, 'exit');
    fs.rmSync(this.home, { recursive: true, force: true });
  }

  private get processEnv(): NodeJS.ProcessEnv {
    return { ...this.env, HOME: this.home, TMPDIR: this.home };
  }
}
