import { promisify } from 'node:util';
import express, { type Request, type Response } from 'express';
import { WifleetError } from '../common/errors.js';
import { MAX_IMPORT_BYTES } from '../networks/import/limits.js';

const FORM_OVERHEAD_BYTES = 64 * 1024;
const readRaw = promisify(
  express.raw({ type: () => true, limit: MAX_IMPORT_BYTES + FORM_OVERHEAD_BYTES }),
);

/** The file of a request: its whole body, or the one file of a form. Read only once the guard has passed. */
export async function readUpload(request: Request): Promise<Buffer> {
  await readRaw(request, request.res as Response);
  const body: unknown = request.body ?? Buffer.alloc(0);
  if (!Buffer.isBuffer(body)) throw notAFile();
  if (!request.is('multipart/form-data')) return body;

  const headers = { 'content-type': request.headers['content-type'] ?? '' };
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the body is bounded and in memory
  const form = await new globalThis.Response(body, { headers }).formData().catch(() => undefined);
  const [file, ...others] = form?.values() ?? [];
  if (typeof file !== 'object' || others.length > 0) throw notAFile();
  return Buffer.from(await file.arrayBuffer());
}

function notAFile(): WifleetError {
  return new WifleetError(
    'INVALID_INPUT',
    'Send the file itself as the body, or as the only field of a form. Options go in the query string.',
  );
}
