import { posix } from 'node:path';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf, UserFiles } from '../tools/user-files.js';
import type { Request } from './request.js';
import { ConnectionClosed, readBytes, words } from './sockets.js';

const MAX_CHUNK = 65_536;

function packet(id: string, payload: Buffer | string = ''): Buffer {
  const bytes = Buffer.from(payload);
  return Buffer.concat([Buffer.from(id), words(bytes.length), bytes]);
}

async function readHeader(stream: Duplex): Promise<[id: string, size: number]> {
  const header = await readBytes(stream, 8);
  return [header.toString('latin1', 0, 4), header.readUInt32LE(4)];
}

/** A push that is cut short leaves its part of the file behind. */
async function receive(
  { device, stream }: Request,
  files: UserFiles,
  target: string,
): Promise<Buffer> {
  const path = target.slice(0, target.lastIndexOf(','));
  const given = Number(target.slice(path.length + 1)) & 0o777;
  const closed = new AbortController();
  stream.once('close', () => closed.abort());
  let failure: string | undefined;
  const attempt = (context: string, action: () => void) => {
    try {
      if (!failure) action();
    } catch (error) {
      failure = `${context}: ${reasonOf(error)}`;
    }
  };
  attempt("couldn't create file", () => {
    files.makeFolders(posix.dirname(path), 0o775);
    if (files.exists(path) && !files.isFolder(path)) files.remove(path);
    // adbd copies the owner's bits to group and other.
    files.write(path, Buffer.alloc(0), given | ((given >> 3) & 0o070) | ((given >> 6) & 0o007));
  });
  for (let received = 0; ;) {
    const [id, size] = await readHeader(stream);
    if (id === 'DONE' && device.faults.truncatesPushes)
      files.write(path, files.read(path).subarray(0, -1), given);
    if (id === 'DONE') return failure ? packet('FAIL', failure) : packet('OKAY');
    if (id !== 'DATA' || size > MAX_CHUNK) return packet('FAIL', 'invalid data message');
    const chunk = await readBytes(stream, size);
    const ms = (1000 * size) / device.config.pushBytesPerSecond;
    if (ms > 0) await sleep(ms, null, { signal: closed.signal }).catch(() => null);
    if (stream.destroyed) throw new ConnectionClosed();
    const room = (device.faults.unplugAfterPushBytes ?? Infinity) - received;
    attempt('write failed', () => files.append(path, chunk.subarray(0, room)));
    received += size;
    if (size < room) continue;
    device.faults.unplugAfterPushBytes = undefined;
    device.link.set({ plugged: false });
  }
}

function send(files: UserFiles, path: string): Buffer {
  try {
    const bytes = files.read(path);
    const packets = [];
    for (let start = 0; start < bytes.length; start += MAX_CHUNK) {
      packets.push(packet('DATA', bytes.subarray(start, start + MAX_CHUNK)));
    }
    return Buffer.concat([...packets, packet('DONE')]);
  } catch (error) {
    return packet('FAIL', `open failed: ${reasonOf(error)}`);
  }
}

function statWords(files: UserFiles, path: string): Buffer {
  try {
    const { mode, size, mtimeMs } = files.stat(path);
    return words((mode & ~0o7777) | files.attributes(path).mode, size, mtimeMs / 1000);
  } catch {
    return words(0, 0, 0);
  }
}

export async function serveSync(request: Request): Promise<void> {
  const { device, stream, done } = request;
  const files = new UserFiles(device, device.adbdUid);
  try {
    for (;;) {
      const [id, size] = await readHeader(stream);
      if (id === 'QUIT') break;
      const path = (await readBytes(stream, size)).toString();
      let reply = packet('FAIL', 'unknown command');
      if (id === 'STAT') reply = Buffer.concat([Buffer.from(id), statWords(files, path)]);
      if (id === 'RECV') reply = send(files, path);
      if (id === 'SEND') {
        device.link.emit('push', 1);
        reply = await receive(request, files, path).finally(() => device.link.emit('push', -1));
      }
      if (id !== 'STAT') await done();
      stream.write(reply);
      if (reply.toString('latin1', 0, 4) === 'FAIL') break;
    }
    stream.end();
    stream.resume();
  } catch (error) {
    if (!(error instanceof ConnectionClosed)) throw error;
    stream.destroy();
  }
}
