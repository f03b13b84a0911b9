import { decodeKnown, decodeUnknown, headOf } from '../spreadsheet/decode.js';
import { checkSize } from '../spreadsheet/limits.js';
import { xmlFormat } from './android-xml.js';
import { confFormat } from './conf/format.js';
import { csvFormat } from './csv.js';
import { eapConfigFormat } from './eap-config/format.js';
import { foreignFormat } from './foreign.js';
import { jsonFormat } from './json/format.js';
import { keyfileFormat } from './keyfile/format.js';
import { mobileconfigFormat, packedMobileconfigFormat } from './mobileconfig/format.js';
import { qrFormat } from './qr/format.js';
import type { ImportFormat, ImportSource, ReadOptions } from './source.js';
import { windowsFormat } from './windows/format.js';
import { xlsxFormat } from './xlsx.js';

/** The first that recognises a file reads it. Whatever none of them knows is read as CSV. */
const FORMATS: ImportFormat[] = [
  xlsxFormat,
  packedMobileconfigFormat,
  xmlFormat,
  windowsFormat,
  eapConfigFormat,
  mobileconfigFormat,
  jsonFormat,
  confFormat,
  keyfileFormat,
  qrFormat,
  foreignFormat,
];

/** Reads a file of any supported format, which is told by its content and never by its name. */
export async function readSource(file: Buffer, options: ReadOptions = {}): Promise<ImportSource> {
  checkSize(file);
  const rawHead = headOf(file);
  const binary = FORMATS.find((known) => known.content === 'binary' && known.recognises(rawHead));
  if (binary) return binary.read(file, options);

  const known = await decodeKnown(file, options.encoding);
  const head = headOf(known.bytes);
  const format = FORMATS.find((candidate) => candidate.recognises(head)) ?? csvFormat;
  const text = format.content === 'text' ? await decodeUnknown(known.bytes) : undefined;
  const source = await format.read((text ?? known).bytes, options);
  const warnings = [...known.warnings, ...(text?.warnings ?? [])];
  source.warnings.unshift(...warnings.map((message) => ({ message })));
  return source;
}
