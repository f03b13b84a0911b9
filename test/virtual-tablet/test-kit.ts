// What the tests of the virtual tablets share: a rack, a bare adb client and root's habits.
import { afterAll, beforeAll } from '@jest/globals';
import { connect, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { readBytes, words } from './adb/sockets.js';
import { Rack, type TabletOptions, type VirtualTablet } from './index.js';

export async function ask(socket: Socket, request: string): Promise<Socket> {
  socket.write(Buffer.byteLength(request).toString(16).padStart(4, '0') + request);
  if ((await readBytes(socket, 4)).toString() === 'OKAY') return socket;
  throw new Error(await readText(socket));
}

export async function readText(socket: Socket): Promise<string> {
  const size = parseInt((await readBytes(socket, 4)).toString(), 16);
  return (await readBytes(socket, size)).toString();
}

export function useRack() {
  let rack: Rack;
  beforeAll(async () => void (rack = await Rack.start()));
  afterAll(() => rack.close());

  const host = (request: string) => {
    const socket = connect(rack.port, '127.0.0.1');
    return ask(
      socket.on('error', () => socket.destroy()),
      request,
    );
  };
  const open = async (tablet: VirtualTablet, service: string) =>
    ask(await host(`host:transport:${tablet.address}`), service);
  return {
    host,
    open,
    rack: () => rack,
    add: (options: TabletOptions = {}) => rack.add({ radioMs: 5, ...options }),
    request: async (tablet: VirtualTablet, service: string) =>
      (await buffer(await open(tablet, service))).toString(),
    /** Gives 'OKAY', or the reason for the failure. */
    async push(tablet: VirtualTablet, path: string, content: string): Promise<string> {
      const socket = await open(tablet, 'sync:');
      for (const [id, body] of Object.entries({
        SEND: `${path},${0o600}`,
        DATA: content,
        DONE: '',
      })) {
        socket.write(
          Buffer.concat([Buffer.from(id), words(Buffer.byteLength(body)), Buffer.from(body)]),
        );
      }
      const header = await readBytes(socket, 8);
      const reason = (await readBytes(socket, header.readUInt32LE(4))).toString();
      socket.destroy();
      return reason || header.toString('latin1', 0, 4);
    },
  };
}

export async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 30_000; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Never came true: ${String(condition)}`);
  }
}

/** Runs a command as root, and waits for what it set off. */
export async function asRoot(tablet: VirtualTablet, command: string): Promise<string> {
  const { stdout, stderr } = await tablet.shell(command, { root: true });
  await tablet.settled();
  return stdout + stderr;
}

export const airplane = (on: boolean) =>
  `settings put global airplane_mode_on ${Number(on)}; am broadcast -a android.intent.action.AIRPLANE_MODE --ez state ${on}`;

export const names = (tablet: VirtualTablet) => tablet.loaded.map((network) => network.name);
