import { createReadStream } from 'node:fs';
import { systemCode, WifleetError } from '../common/errors.js';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path',
  EISDIR: 'it is a folder. Name a file in it',
  EACCES: 'this user may not read it. Check its permissions',
  EBUSY: 'another program has it open. Close it there',
};

/** Reads a file, or stdin for "-". It stops just past the limit, so that the caller can refuse quickly. */
export async function readInput(path: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
    for await (const chunk of stream) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) break;
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return Buffer.concat(chunks);
}

export function unreadable(path: string, error: unknown): WifleetError {
  const code = systemCode(error) ?? '';
  return new WifleetError('FILE_UNREADABLE', `Cannot read ${path}: ${REASONS[code] ?? code}.`);
}
