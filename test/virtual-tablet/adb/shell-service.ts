import { once } from 'node:events';
import type { Duplex, Writable } from 'node:stream';
import { untranslateOutput } from '../shell/paths.js';
import type { Request } from './request.js';
import { readBytes, words } from './sockets.js';

/** 'terminal' is the cooked one of `shell:` up to Android 6. */
type Mode = 'raw' | 'raw-terminal' | 'terminal' | 'v2';

const [STDIN, STDOUT, STDERR, EXIT, CLOSE_STDIN] = [0, 1, 2, 3, 4];
/** How long output waits to see whether it is the end of the reply, for `afterRequest`. */
const HOLD_MS = 100;

function frame(mode: Mode, channel: number, bytes: Buffer): Buffer {
  if (mode === 'v2') return Buffer.concat([Buffer.of(channel), words(bytes.length), bytes]);
  if (mode !== 'terminal') return bytes;
  return Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');
}

async function forwardPackets(stream: Duplex, stdin: Writable): Promise<void> {
  for (;;) {
    const header = await readBytes(stream, 5);
    const bytes = await readBytes(stream, header.readUInt32LE(1));
    if (header[0] === STDIN) stdin.write(bytes);
    if (header[0] === CLOSE_STDIN) stdin.end();
  }
}

/** The reply ends when the shell has exited and nothing holds its output open. */
export async function serveShell(
  { device, stream, done }: Request,
  command: string,
  mode: Mode,
): Promise<void> {
  const child = device.spawn(command, device.adbdUid, mode !== 'v2', mode === 'raw-terminal');
  let held: Buffer | undefined;
  let timer: NodeJS.Timeout | undefined;
  const flush = () => {
    if (held && stream.writable) stream.write(held);
    held = undefined;
  };
  const forward = (channel: number) => (chunk: Buffer) => {
    clearTimeout(timer);
    flush();
    held = frame(mode, channel, untranslateOutput(chunk));
    if (device.faults.afterRequest) timer = setTimeout(flush, HOLD_MS);
    else flush();
  };
  child.stdout.on('data', forward(STDOUT));
  child.stderr.on('data', forward(STDERR));
  child.stdin.on('error', () => child.stdin.destroy());
  if (mode === 'v2') forwardPackets(stream, child.stdin).catch(() => child.stdin.destroy());
  else stream.on('data', (chunk: Buffer) => child.stdin.write(chunk)).resume();

  stream.once('close', () => {
    device.processes.hangUp(child.pid, mode === 'raw-terminal');
    for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy();
  });
  await Promise.all([
    once(child, 'exit'),
    once(child.stdout, 'close'),
    once(child.stderr, 'close'),
  ]);
  clearTimeout(timer);
  if (stream.destroyed) return;
  await done();
  flush();
  if (mode === 'v2' && stream.writable)
    stream.write(frame(mode, EXIT, Buffer.of(child.exitCode ?? 137)));
  stream.end();
}
