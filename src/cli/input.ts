import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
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

const MAX_PASSWORD_FILE_BYTES = 4096;

/** Only the mark and line end that an editor or `echo` adds are dropped; spaces belong to the password. */
export async function readPassword(path: string): Promise<string> {
  const bytes = await readInput(path, MAX_PASSWORD_FILE_BYTES);
  try {
    // Windows PowerShell writes UTF-16.
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/[\r\n]+$/, '');
  } catch {
    throw new WifleetError('INVALID_INPUT', 'The password is not UTF-8 text. Save it as UTF-8.');
  }
}

export async function promptForPassword(label: string): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true });
  const abandoned = new AbortController();
  terminal.on('close', () => abandoned.abort());
  process.stderr.write(`Password for ${label} (not shown): `);
  try {
    return await terminal.question('', { signal: abandoned.signal });
  } catch {
    throw new WifleetError('CANCELLED', 'No password was typed, so nothing was changed.');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
