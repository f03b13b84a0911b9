import { createPacer } from '../common/pacing.js';

const CHUNK_BYTES = 16 * 1024;

/** Hands a file to a streaming parser, and lets the service answer in between. */
export async function* pacedChunks(bytes: Buffer, size = CHUNK_BYTES): AsyncGenerator<Buffer> {
  const pace = createPacer();
  for (let start = 0; start < bytes.length; start += size) {
    yield bytes.subarray(start, start + size);
    await pace();
  }
}

/** The lines of a text, with any kind of line end. Empty ones are passed over. */
export function* linesOf(text: string): Generator<string> {
  for (const [line] of text.matchAll(/[^\r\n]+/g)) yield line;
}
