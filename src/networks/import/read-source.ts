import { decodeKnown, decodeUnknown, headOf } from './decode.js';
import { confFormat } from './formats/conf.js';
import { csvFormat } from './formats/csv.js';
import { eapConfigFormat } from './formats/eap-config.js';
import { foreignFormat } from './formats/foreign.js';
import { jsonFormat } from './formats/json.js';
import { keyfileFormat } from './formats/keyfile.js';
import { mobileconfigFormat, packedMobileconfigFormat } from './formats/mobileconfig.js';
import { qrFormat } from './formats/qr.js';
import { windowsFormat } from './formats/windows.js';
import { xlsxFormat } from './formats/xlsx.js';
import { xmlFormat } from './formats/xml.js';
import type { ImportFormat, ImportSource, ReadOptions } from './import.types.js';
import { checkSize } from './problems.js';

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
