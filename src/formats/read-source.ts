import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { logDecision } from '../common/debug-log.js';
import { systemCode } from '../common/errors.js';
import { Budget } from '../spreadsheet/budget.js';
import { decodeKnown, decodeUnknown, headOf } from '../spreadsheet/decode.js';
import { refuseForeign } from '../spreadsheet/foreign.js';
import { checkSize, tooManyBytes } from '../spreadsheet/limits.js';
import { wrongFormat } from '../spreadsheet/problems.js';
import { isWorkbook } from '../spreadsheet/read-table.js';
import { xmlFormat } from './android-xml.js';
import { confFormat } from './conf/format.js';
import { eapConfigFormat } from './eap-config/format.js';
import { UNREAD_FORMATS } from './foreign.js';
import { jsonFormat } from './json/format.js';
import { keyfileFormat } from './keyfile/format.js';
import { mobileconfigFormat, packedMobileconfigFormat } from './mobileconfig/format.js';
import { qrFormat } from './qr/format.js';
import { readSpreadsheet } from './sheet.js';
import type { ImportFormat, ImportSource, ReadContext, ReadOptions } from './source.js';
import { windowsFormat } from './windows/format.js';

/** The first that recognises a file reads it. Whatever none of them knows is read as CSV. */
const FORMATS: ImportFormat[] = [
  packedMobileconfigFormat,
  xmlFormat,
  windowsFormat,
  eapConfigFormat,
  mobileconfigFormat,
  jsonFormat,
  confFormat,
  keyfileFormat,
  qrFormat,
];

const GZIP = '\x1f\x8b';
const UNPACKS = 'The file unpacks to';

/** Reads a file of any supported format, which is told by its content and never by its name. */
export async function readSource(
  given: Buffer,
  options: ReadOptions = {},
  budget = new Budget(),
): Promise<ImportSource> {
  checkSize(given);
  const file = headOf(given).startsWith(GZIP) ? await unpack(given, budget) : given;
  const source = await readByContent(file, { ...options, budget });
  logDecision('import-format', {
    format: source.format,
    bytes: file.length,
    rows: source.rows.length,
  });
  return source;
}

async function readByContent(file: Buffer, context: ReadContext): Promise<ImportSource> {
  const rawHead = headOf(file);
  if (isWorkbook(rawHead)) return readSpreadsheet(file, 'xlsx', context);
  const binary = FORMATS.find((known) => known.content === 'binary' && known.recognises(rawHead));
  if (binary) return binary.read(file, context);

  const known = await decodeKnown(file, context.encoding);
  const head = headOf(known.bytes);
  const format = FORMATS.find((candidate) => candidate.recognises(head));
  if (!format) {
    refuseForeign(head, UNREAD_FORMATS);
    return readSpreadsheet(file, 'csv', context);
  }
  const bytes = format.unframe?.(known.bytes) ?? known.bytes;
  const text = format.content === 'text' ? await decodeUnknown(bytes) : undefined;
  const source = await format.read(text?.bytes ?? bytes, context);
  source.warnings.unshift(...known.warnings, ...(text?.warnings ?? []));
  return source;
}

async function unpack(packed: Buffer, budget: Budget): Promise<Buffer> {
  const maxOutputLength = budget.bytesLeft + 1;
  const file = await promisify(gunzip)(packed, { maxOutputLength }).catch((error: unknown) => {
    throw systemCode(error) === 'ERR_BUFFER_TOO_LARGE'
      ? tooManyBytes(UNPACKS)
      : wrongFormat('The gzip file is damaged or cut short. Export it again.');
  });
  budget.addBytes(file.length, UNPACKS);
  checkSize(file);
  return file;
}
