import { pipeline } from 'node:stream/promises';
import { MIMEType, promisify } from 'node:util';
import express, { type Request, type Response } from 'express';
import { WifleetError } from '../common/errors.js';
import type { ImportFile } from '../formats/source.js';
import { pacedChunks } from '../spreadsheet/chunks.js';
import { MAX_IMPORT_BYTES, MAX_IMPORT_FILES, tooManyFiles } from '../spreadsheet/limits.js';

export interface Upload {
  /** At least one. A file that is the whole body has no name. */
  files: ImportFile[];
  fields: Map<string, string>;
}

const PART_OVERHEAD_BYTES = 400;
const MAX_FIELDS = 10;
const LINE_FEED = 0x0a;
const readRaw = promisify(
  express.raw({
    type: () => true,
    limit: MAX_IMPORT_BYTES + MAX_IMPORT_FILES * PART_OVERHEAD_BYTES,
  }),
);

/** The file of a request: its whole body, or the one file of a form. */
export async function readUpload(request: Request): Promise<Buffer> {
  const [file, ...others] = (await readUploads(request)).files;
  if (!file || others.length > 0) throw notAFile('as the only field of a form');
  return file.bytes;
}

/** The files of a request, and those of the named fields that its form has. Read only once the guard has passed. */
export async function readUploads(request: Request, names: string[] = []): Promise<Upload> {
  await readRaw(request, request.res as Response);
  const body: unknown = request.body ?? Buffer.alloc(0);
  if (!Buffer.isBuffer(body)) throw notAFile('in a form');
  if (!request.is('multipart/form-data')) {
    return { files: [{ name: '', bytes: body }], fields: new Map() };
  }
  const form = await readForm(request, body).catch((error: unknown) => {
    if (error instanceof WifleetError) throw error;
  });
  if (!form?.files.length || [...form.fields.keys()].some((name) => !names.includes(name))) {
    throw notAFile(
      `in a form with no other fields${names.length > 0 ? ` but ${names.join(', ')}` : ''}`,
    );
  }
  return form;
}

async function readForm({ headers }: Request, body: Buffer): Promise<Upload> {
  const { default: busboy } = await import('busboy');
  const sent = countParts(body, headers['content-type'] ?? '');
  if (sent > MAX_IMPORT_FILES + MAX_FIELDS) throw tooManyFiles();
  const limits = { fields: MAX_FIELDS };
  const parser = busboy({ headers, limits, defParamCharset: 'utf8' });
  const parts: { name: string; chunks: Buffer[] }[] = [];
  const fields = new Map<string, string>();
  parser.on('field', (name, value, { valueTruncated }) => {
    if (!valueTruncated) fields.set(name, value);
  });
  parser.on('file', (field, stream, { filename }: { filename?: string }) => {
    const chunks: Buffer[] = [];
    parts.push({ name: filename ?? field, chunks });
    // The parser reports the same error.
    stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => undefined);
  });
  await pipeline(pacedChunks(body), parser);
  if (parts.length > MAX_IMPORT_FILES) throw tooManyFiles();
  // busboy passes over a part that it cannot parse, and an import that replaces would remove its networks.
  if (parts.length + fields.size !== sent) {
    const message = `Only ${parts.length + fields.size} of the form's ${sent} parts could be read, so nothing was imported. Put each file name between quotes, and send each field once, with up to 1 MB. A form may have ${MAX_FIELDS} fields.`;
    throw new WifleetError('INVALID_INPUT', message);
  }
  return {
    files: parts.map(({ name, chunks }) => ({ name, bytes: Buffer.concat(chunks) })),
    fields,
  };
}

/** Every line that begins with the boundary opens a part, but for the last, which ends the form. */
function countParts(body: Buffer, contentType: string): number {
  const delimiter = `--${new MIMEType(contentType).params.get('boundary') ?? ''}`;
  let count = 0;
  for (
    let at = body.indexOf(delimiter);
    at >= 0;
    at = body.indexOf(delimiter, at + delimiter.length)
  ) {
    if (at === 0 || body[at - 1] === LINE_FEED) count++;
  }
  return count - 1;
}

function notAFile(otherWay: string): WifleetError {
  const message = `Send the file itself as the body, or ${otherWay}. Options go in the query string.`;
  return new WifleetError('INVALID_INPUT', message);
}
