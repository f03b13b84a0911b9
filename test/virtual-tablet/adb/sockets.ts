import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import type { Readable } from 'node:stream';

export class ConnectionClosed extends Error {}

export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen({ port, host: '127.0.0.1', backlog: 2048 }), 'listening');
  return (server.address() as AddressInfo).port;
}

function nextEvent(stream: Readable): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      stream.off('readable', wake).off('end', wake).off('close', wake);
      resolve();
    };
    stream.on('readable', wake).on('end', wake).on('close', wake);
  });
}

/** Exactly `size` bytes. Rejects when the stream ends first. */
export async function readBytes(stream: Readable, size: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  for (let missing = size; missing > 0;) {
    if (stream.destroyed || stream.readableEnded) throw new ConnectionClosed();
    const part = stream.read(Math.min(missing, stream.readableLength || 1)) as Buffer | null;
    if (part) parts.push(part);
    else await nextEvent(stream);
    missing -= part?.length ?? 0;
  }
  return Buffer.concat(parts);
}

export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32LE(value >>> 0, 4 * index));
  return bytes;
}
