import { fstatSync, ftruncateSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { systemCode } from '../../common/errors.js';

const STDOUT = 1;
/** The reader has gone, as `head` does, or a terminal that was closed. */
const NOBODY_READS = ['EPIPE', 'EOF', 'EIO', 'ECONNRESET', 'ERR_STREAM_DESTROYED'];

/** Reports output that was lost. No fault ends the process, since a tablet may be quiet just then. */
export function watchStdout(onLost: (error: unknown) => void): void {
  const stdout: Writable = process.stdout;
  process.stderr.on('error', () => undefined);
  stdout.on('error', (error) => {
    if (!NOBODY_READS.includes(systemCode(error) ?? '')) onLost(error);
  });
  if (stdout instanceof Socket) return;

  // For a file, Node makes one write call, and does not look at how much it took.
  stdout._write = (chunk: Buffer, _encoding, done) => {
    try {
      writeWhole(chunk);
    } catch (error) {
      onLost(error);
    }
    done();
  };
}

/** Half an export would import cleanly, so what was written of it is taken back. */
function writeWhole(chunk: Buffer): void {
  const sizeBefore = ifPossible(() => fstatSync(STDOUT).size);
  try {
    writeFileSync(STDOUT, chunk);
  } catch (error) {
    if (sizeBefore !== undefined) ifPossible(() => ftruncateSync(STDOUT, sizeBefore));
    throw error;
  }
}

/** A device has no size, and Windows may tell nothing about a file that is open only for writing. */
function ifPossible<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
