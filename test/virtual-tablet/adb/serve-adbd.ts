// The device's side of the ADB wire protocol (protocol.txt), for a real adb server to connect to.
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Device } from '../device.js';
import type { VirtualTablet } from '../tablet.js';
import { features, maxPayload, openService } from './services.js';
import { ConnectionClosed, listen, readBytes, words } from './sockets.js';

const VERSION = 0x01000000;

class Connection {
  private readonly streams = new Map<number, Duplex>();
  private readonly awaitingOkay = new Map<number, () => void>();
  private lastId = 0;

  constructor(
    private readonly socket: Socket,
    private readonly device: Device,
  ) {}

  async serve(): Promise<void> {
    try {
      for (;;) {
        const header = await readBytes(this.socket, 24);
        const payload = await readBytes(this.socket, header.readUInt32LE(12));
        this.handle(
          header.toString('latin1', 0, 4),
          header.readUInt32LE(4),
          header.readUInt32LE(8),
          payload,
        );
      }
    } catch (error) {
      if (!(error instanceof ConnectionClosed)) throw error;
    } finally {
      for (const stream of this.streams.values()) stream.destroy();
    }
  }

  private handle(command: string, remote: number, local: number, payload: Buffer): void {
    if (command === 'CNXN') this.greet();
    if (command === 'OPEN') this.open(remote, payload.toString().replace(/\0$/, ''));
    if (command === 'OKAY') this.awaitingOkay.get(local)?.();
    if (command === 'CLSE') this.streams.get(local)?.destroy();
    if (command === 'WRTE' && this.streams.has(local)) {
      this.streams.get(local)?.push(payload);
      this.send('OKAY', local, remote);
    }
  }

  private greet(): void {
    const { state, model } = this.device.config;
    if (!['device', 'recovery', 'sideload'].includes(state)) return;
    const product = `ro.product.name=X304F;ro.product.model=${model};ro.product.device=X304F`;
    const banner = `${state}::${product};features=${features(this.device)}`;
    this.send('CNXN', VERSION, maxPayload(this.device), Buffer.from(banner));
  }

  private open(remote: number, service: string): void {
    const local = ++this.lastId;
    let accepted = false;
    const write = (bytes: Buffer, written: () => void) => {
      if (bytes.length === 0) return written();
      const size = maxPayload(this.device);
      this.awaitingOkay.set(local, () => write(bytes.subarray(size), written));
      this.send('WRTE', local, remote, bytes.subarray(0, size));
    };
    const stream = new Duplex({
      read: () => undefined,
      write: (bytes: Buffer, _, written) => write(bytes, written),
      destroy: (_, destroyed) => {
        this.streams.delete(local);
        this.awaitingOkay.delete(local);
        this.send('CLSE', accepted ? local : 0, remote);
        destroyed(null);
      },
    });
    this.streams.set(
      local,
      stream.once('finish', () => stream.destroy()),
    );
    void openService(this.device, service, stream, {
      accept: () => {
        accepted = true;
        this.send('OKAY', local, remote);
      },
      refuse: () => stream.destroy(),
    });
  }

  private send(
    command: string,
    first: number,
    second: number,
    payload: Buffer = Buffer.alloc(0),
  ): void {
    const id = Buffer.from(command).readUInt32LE();
    const checksum = payload.reduce((sum, byte) => sum + byte, 0);
    const header = words(id, first, second, payload.length, checksum, ~id);
    if (this.socket.writable) this.socket.write(Buffer.concat([header, payload]));
  }
}

export async function serveAdbd({
  device,
}: VirtualTablet): Promise<{ address: string; close(): Promise<void> }> {
  const sockets = new Set<Socket>();
  const dropAll = () => sockets.forEach((socket) => socket.destroy());
  const server = createServer({ noDelay: true }, (socket) => {
    if (!device.link.up) return void socket.destroy();
    sockets.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    void new Connection(socket, device).serve();
  });
  device.link.on('change', dropAll);
  return {
    address: `127.0.0.1:${await listen(server)}`,
    async close() {
      device.link.off('change', dropAll);
      dropAll();
      await once(server.close(), 'close');
    },
  };
}
